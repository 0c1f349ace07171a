"""A member's end joint, and the parts of its section that the joint connects."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from steelcheck import Batch, Real, Section, given, step

from .actions import PI, nonzero, number, per_batch, plain, tension
from .anatomy import chords, is_angled
from .edition import Edition

# ISO coarse threads: the largest diameter for each pitch.
_PITCHES: tuple[tuple[float, float], ...] = (
    (6, 1),
    (8, 1.25),
    (10, 1.5),
    (12, 1.75),
    (16, 2),
    (22, 2.5),
    (27, 3),
)
_PITCHES += ((33, 3.5), (39, 4), (45, 4.5), (52, 5), (60, 5.5), (math.inf, 6))
_THROUGH_FLANGES = ("channels-face-to-face", "double-i")
# A handbook's gross area may be a little more than the outline's.
_HANDBOOK_AREA = 1.05


class Joint(NamedTuple):
    kind: str
    fasteners: int
    holes: int

    @property
    def fastened(self) -> bool:
        return self.kind in ("bolted", "riveted")

    @property
    def single(self) -> bool:
        return self.fastened and self.fasteners == 1


@dataclass(frozen=True)
class Piece:
    """`count` like components, each joined by a plate `width` by `t` and with some outstand."""

    count: int
    area: float
    width: float
    t: float
    outstand: float = 0.0
    """The area that the joint does not reach directly."""
    w: float = 0.0
    """The outstand's width."""
    t_out: float = 0.0
    by: str = "whole"
    """`leg`, `web`, `flange`, `flanges`, `wall`, or `whole` for a flat."""

    @property
    def connected(self) -> float:
        """The codes take each leg of an angle to the middle of the other."""
        return (self.width - self.t / 2) * self.t if self.by == "leg" else self.area - self.outstand


@per_batch
def joint(batch: Batch) -> Joint:
    section, kind = batch.section, batch.get("connection")
    if kind is None:
        if batch.get("weld_size") is not None or batch.get("weld_length") is not None:
            kind = "welded"
        elif is_angled(section) or batch.get("fasteners") or batch.get("fastener_dia"):
            kind = "bolted"
        else:
            kind = "concentric"
    holes = batch.get("holes", int(kind in ("bolted", "riveted")))
    return Joint(kind, batch.get("fasteners", 2), holes)


def assume_joint(batch: Batch, where: Real) -> None:
    """List the defaults of `joint` on the members whose result depends on them."""
    own = joint(batch)
    if batch.get("connection") is None:
        through = " through one leg" if is_angled(batch.section) else ""
        batch.assume(f"Its ends are {own.kind}{through}", where)
    if own.fastened and batch.get("fasteners") is None and batch.section.shape != "round":
        batch.assume("Two fasteners in line at each end", where)
    section, connected = batch.section, batch.get("connected")
    if section.built_up != "double-angle" or own.kind == "concentric":
        return
    if batch.get("gusset_side") is None:
        batch.assume("The two angles lie either side of the gusset", where)
    part = chords(section)[0].section
    if (
        connected in ("long-leg", "short-leg")
        and connected != _paired_leg(batch)
        and part.D != part.B
    ):
        batch.incomplete(
            f"connected = {connected}, but the {section.definition['legs']} legs are back to "
            "back: define the pair under [sections] with the right legs, or drop connected",
            where,
        )


def _paired_leg(batch: Batch) -> str:
    """The leg by which a double angle meets its gusset."""
    long_met = batch.section.definition["legs"] == "long"
    return "long-leg" if long_met != on_one_side(batch) else "short-leg"


def on_one_side(batch: Batch) -> bool:
    return bool(batch.section.built_up == "double-angle" and batch.get("gusset_side") == "one")


def through_one_leg(batch: Batch) -> bool:
    """Whether the load reaches the section off its centroid, as in a single angle."""
    eccentric = batch.section.shape == "angle" or on_one_side(batch)
    return eccentric and joint(batch).kind != "concentric"


def joined_by_a_leg(batch: Batch) -> bool:
    """Whether it is an angle, or a pair or star of them, each joined through one leg."""
    return is_angled(batch.section) and joint(batch).kind != "concentric"


def not_joined_by_a_leg(batch: Batch) -> bool:
    return not joined_by_a_leg(batch)


def astride(batch: Batch) -> bool:
    """Whether two parts share their fasteners, one either side of a gusset."""
    paired = batch.section.built_up in ("double-angle", "channels-back-to-back")
    return paired and not on_one_side(batch) and pieces(batch)[0].by in ("leg", "web")


@per_batch
def pieces(batch: Batch) -> list[Piece]:
    """The chords first, then each cover plate."""
    section, connected = batch.section.about("z").section, batch.get("connected")
    covers = [part.section for part in section.parts if part.role == "cover"]
    if section.built_up == "double-angle":
        connected = _paired_leg(batch)
    elif section.built_up in _THROUGH_FLANGES:
        connected = connected or "flanges"
    if own := chords(section):
        first = _piece(own[0].section, len(own), connected)
    else:
        first = _piece(section, 1, connected, section.A - sum(cover.A for cover in covers))
    return [first, *(Piece(1, cover.A, max(cover.D, cover.B), cover.tw) for cover in covers)]


def _piece(section: Section, count: int, connected: str | None, area: float = 0.0) -> Piece:
    area, shape = area or section.A, section.shape
    D, B, tw, tf = section.D, section.B, section.tw, section.tf
    if shape == "angle":
        other, leg = sorted((D, B), reverse=connected == "short-leg")
        return Piece(count, area, leg, tw, (other - tw / 2) * tw, other, tw, "leg")
    if shape in ("flat", "round"):
        return Piece(count, area, max(D, B), tw)
    if shape in ("rhs", "chs"):
        return Piece(count, area, max(D, B), tw, by="wall")
    if connected == "web" or (shape == "channel" and connected != "flanges"):
        return Piece(
            count, area, D, tw, area - D * tw, B if shape == "channel" else B / 2, tf, "web"
        )
    if shape == "tee":
        return Piece(count, area, B, tf, (D - tf) * tw, D, tw, "flange")
    web = (D - 2 * tf) * tw * (2 if section.built_up == "welded-box" else 1)
    return Piece(count, area, B, tf, web, D / 2, tw, "flanges")


def usual_diameter(width: float) -> float:
    """The fastener that a leg or flange of this width usually takes."""
    return next(
        d for below, d in ((30, 8), (40, 10), (50, 12), (65, 16), (math.inf, 20)) if width < below
    )


def usual_gauge(width: float) -> float:
    """From the back of an angle or channel to a single line of holes."""
    return round(0.56 * width)


def threaded_area(d: Real) -> Real:
    """0.78 of the shank, or the ISO stress area where a small thread leaves less."""
    pitch = next(pitch for largest, pitch in _PITCHES if d <= largest)
    return round(min(0.78, max(1 - 0.9382 * pitch / float(d), 0.5) ** 2), 4) * PI * d**2 / 4


def root_area(d: Real) -> Real:
    """6.3.2: of a rod, at the root of an ISO coarse thread."""
    pitch = given("p", float(next(pitch for largest, pitch in _PITCHES if d <= largest)))
    root = step("d3", np.maximum(d - 1.2269 * pitch, d / 2), "mm", title="At the thread's root")
    return PI * root**2 / 4


def is_threaded(batch: Batch) -> bool:
    return batch.section.shape == "round" and bool(batch.get("threaded", joint(batch).fastened))


@per_batch
def hole_diameter(batch: Batch, edition: Edition) -> Real:
    diameter = batch.get("fastener_dia")
    if (chosen := batch.get("hole_dia")) is not None:
        if diameter is not None and chosen < diameter:
            batch.incomplete("hole_dia is less than fastener_dia: correct one of them")
        return chosen
    if diameter is None:
        diameter = usual_diameter(pieces(batch)[0].width)
        batch.assume(
            f"Holes are for fasteners of the usual size [{diameter} mm]", tension(batch).members
        )
    return step("d0", edition.hole(float(diameter), joint(batch).kind), "mm", title="Hole diameter")


def width_lost(holes: Real, d0: Real, staggers: Real = 0, s: Real = 0, g: Real = 1) -> Real:
    """6.3.1: what a path through so many holes, with so many inclined steps, takes from a plate."""
    return holes * d0 - staggers * s**2 / (4 * g) if staggers else holes * d0


@cache
def worst_path(lines: int, d0: float, s: float, g: float) -> tuple[int, float]:
    """The holes and inclined steps of the weakest path across lines that alternate by `s`.

    A step across three gauges counts as a third, since its s²/4g is a third as large.
    """
    ending: list[tuple[int, float]] = []
    for line in range(lines):
        options = [(1, 0.0)] + [
            (holes + 1, steps + (line - before) % 2 / (line - before))
            for before, (holes, steps) in enumerate(ending)
        ]
        ending.append(max(options, key=lambda path: width_lost(path[0], d0, path[1], s, g)))
    return max(ending, key=lambda path: width_lost(path[0], d0, path[1], s, g))


@per_batch
def holes_width(batch: Batch, edition: Edition) -> Real:
    """The width that holes take from each component."""
    holes, ties = joint(batch).holes, tension(batch).members
    if not holes or batch.section.shape == "round":
        return 0.0
    if batch.get("holes") is None:
        batch.assume("One hole in a cross-section of each component", ties)
    d0, s, g = hole_diameter(batch, edition), batch.get("stagger"), batch.get("gauge")
    if s and holes > 1 and g is None:
        batch.assume("The stagger is ignored, since no gauge is given", ties)
    if not s or holes == 1 or g is None:
        return step("bh", width_lost(given("n", holes), d0), "mm", title="Width lost to holes")
    count, steps = worst_path(holes, float(d0), float(s), float(g))
    lost = width_lost(given("n", count), d0, given("k", steps), s, g)
    return step("bh", lost, "mm", title="Width lost on the weakest path through staggered holes")


@per_batch
def net_area(batch: Batch, edition: Edition) -> Real:
    """The section less its holes or threads, with no allowance for shear lag."""
    if (chosen := batch.get("net_area")) is not None:
        batch.incomplete(
            "net_area is more than the gross area: correct it, in mm2",
            tension(batch).members & (plain(chosen) > _HANDBOOK_AREA * number(batch.section.A)),
        )
        return step("An", np.minimum(chosen, batch.section.A), "mm2", title="Given")
    section = batch.section
    if section.shape == "round":
        if batch.get("threaded") is None:
            state = "threaded" if is_threaded(batch) else "not threaded"
            batch.assume(f"The rod is {state}", tension(batch).members)
        area = root_area(section.D) if is_threaded(batch) else section.A
        return step("An", area, "mm2", title="Net area")
    lost = holes_width(batch, edition)
    if not lost:
        return step("An", section.A, "mm2", title="No holes")
    thickness = given("Σt", sum(piece.count * piece.t for piece in pieces(batch)))
    return step("An", nonzero(section.A - lost * thickness), "mm2", title="Net area")


def less_half_webs(batch: Batch, net: Real) -> Real:
    """The net area of parts joined by their flanges, with half of each web taken as idle."""
    piece = pieces(batch)[0]
    if batch.get("net_area") is not None:
        return net
    webs = given("Aw", piece.count * piece.outstand)
    return step("Ae", nonzero(net - webs / 2), "mm2", title="Less half of the unconnected webs")
