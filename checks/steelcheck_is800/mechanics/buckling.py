"""A strut's effective lengths and slenderness, which both editions share."""

from __future__ import annotations

from typing import Any

import numpy as np

from steelcheck import Batch, Real, given, step

from .actions import PI, nonzero, number, per_batch, plain, planes
from .anatomy import SPACED, chords, is_angled, is_covered, is_untacked, tied_by
from .critical import POISSON, equivalent_inertia
from .edition import Edition
from .joint import assume_joint, joined_by_a_leg, joint, on_one_side, pieces, through_one_leg
from .runs import chosen_factor, pull, struts, sways, thrust
from .torsion import torsion_constant

_BATTEN_FACTOR = 1.1
_GUSSET_PLANE_K = 0.85
# Principal axes within this many degrees of z and y take the lengths given for those.
_NEARLY_ALIGNED = 15
# A column with a greater K than this is held upright by nothing.
_MECHANISM = 100


def shear_modulus(E: Real) -> Real:
    return given("G", float(E) / (2 * (1 + POISSON)))


def _unrestrained(batch: Batch, axis: str) -> Real:
    if free := [name for name in ("ly", "lz") if batch.get(name) is None]:
        batch.assume(f"{' = '.join(free)} = its length", struts(batch))
    return given(f"l{axis}", batch.run(axis).length)


def is_cantilever(batch: Batch) -> bool:
    return batch.get("ends") in ("fixed-free", "free-fixed", "cantilever")


def sway_factor(first: Real, second: Real) -> Real:
    """Annex D-1: K of a column in a frame that sways, from β at its two ends."""
    total, both = first + second, first * second
    return np.sqrt((1 - 0.2 * total - 0.12 * both) / (1 - 0.8 * total + 0.6 * both))


def _swaying_factor(batch: Batch, axis: str, usual: float) -> Real:
    run, compressed = batch.run(axis), struts(batch)
    # Beside `sway`, a K for one axis says which way the frame sways.
    other = batch.get("sway") and chosen_factor(batch, "z" if axis == "y" else "y") is not None
    if not (other or joined_by_a_leg(batch)):
        batch.incomplete(
            "The frame sways, and K cannot be found without its geometry: give ky and kz, or "
            "sway = false for a member that does not hold the frame up",
            compressed & run.lone,
        )
    if not (columns := run.column & compressed).any():
        return usual
    title = "The columns' share of the joint's stiffness"
    ends = [step(f"β{n}", run.distribution[n - 1], "", "Annex D", title) for n in (1, 2)]
    by_annex, by_frame = sway_factor(*ends), run.frame_factor
    if (props := run.leaning > 1.005).any():
        title = "For the pin-ended columns that lean on it: √(ΣP / ΣP of the rigid columns)"
        leaning = step("Klean", run.leaning, title=title)
        by_annex, by_frame = by_annex * leaning, by_frame * leaning
        batch.assume("Its K allows for the pin-ended columns that lean on it", columns & props)
    regular = columns & (plain(by_annex) < _MECHANISM)
    framed = columns & ~regular & (plain(by_frame) < _MECHANISM)
    for where, source, K in (
        (regular, "Annex D", by_annex),
        (framed, "its buckling load", by_frame),
    ):
        batch.assume(f"The frame sways: k{axis} is from {source} [{{K:.2f}}]", where, K=plain(K))
    batch.incomplete(
        f"The frame sways, and K of this column cannot be found from its joints: give k{axis}",
        columns & ~regular & ~framed,
    )
    return np.where(regular, by_annex, np.where(framed, by_frame, usual))


def _strut_factor(batch: Batch, edition: Edition, axis: str) -> Real:
    section, factor = batch.section, chosen_factor(batch, axis)
    if factor is not None and through_one_leg(batch) and edition.single_angle_k == 1:
        batch.assume(
            "K is taken as 1, since Table 12 allows for end restraint",
            struts(batch) & (plain(factor) < 1),
        )
        return np.maximum(factor, 1)
    if factor is not None:
        return factor
    held = joint(batch).kind != "concentric" and not joint(batch).single
    usual = {"y": 1.0, "z": 1.0}
    if held and section.shape == "angle":
        usual = dict.fromkeys(usual, edition.single_angle_k)
    if held and section.built_up == "double-angle" and not on_one_side(batch):
        usual["z"] = _GUSSET_PLANE_K
    taken = {n: f"k{n} = {k:g}" for n, k in usual.items() if chosen_factor(batch, n) is None}
    found = {name: batch.run(name).column for name in taken if sways(batch, name)}
    others = ~np.any([*found.values()], axis=0)
    batch.assume(f"Effective length factors: {', '.join(taken.values())}", struts(batch) & others)
    if found:
        where = struts(batch) & ~others & ~found.get(axis, np.False_)
        batch.assume(f"Effective length factors: {taken[axis]}", where)
    return _swaying_factor(batch, axis, usual[axis]) if axis in found else usual[axis]


@per_batch
def _effective_lengths(batch: Batch, edition: Edition | None) -> dict[str, Real]:
    """KL about each principal axis, of a strut; or of a tie, with no edition."""
    section, factors, lengths = batch.section, {}, {}
    for axis in "zy":
        factor = _strut_factor(batch, edition, axis) if edition else chosen_factor(batch, axis)
        factors[axis] = given(f"K{axis}", 1.0) if factor is None else step(f"K{axis}", factor)
        lengths[axis] = step(f"KL{axis}", factors[axis] * _unrestrained(batch, axis), "mm")
    if not section.Izy:
        return lengths
    if not is_angled(section) and abs(section.alpha) < _NEARLY_ALIGNED:
        return {"u": lengths["z"], "v": lengths["y"]}
    longer = np.maximum(lengths["z"], lengths["y"])
    if (lv := batch.get("lv")) is not None:
        own = step("KLv", np.maximum(factors["z"], factors["y"]) * lv, "mm")
        return {"u": step("KLu", longer, "mm"), "v": own, **lengths}
    batch.assume(
        "It buckles about v-v over the longer of its two lengths; set lv if it is held closer",
        (struts(batch) | pull(batch).any(axis=0)) & (plain(lengths["z"]) != plain(lengths["y"])),
    )
    return dict.fromkeys("uv", step("KL", longer, "mm"))


def effective_length(batch: Batch, edition: Edition, axis: str) -> Real:
    return _effective_lengths(batch, edition)[axis]


def _pins(batch: Batch, name: str) -> list[list[tuple[int, ...]]]:
    """Per member, each way in which its run may be pinned. K of 2 or more is a cantilever's."""
    run, factor = batch.run(name), chosen_factor(batch, name)
    if factor is None or not (swaying := np.broadcast_to(plain(factor) >= 2, run.free.shape)).any():
        return [[(0, 1)]] * len(run.free)
    ends = np.abs(run.ends(f"M{name}")).max(axis=1).T.tolist()
    # The end that holds it upright is the one with the moment.
    return [
        [(end,) for end in (0, 1) if own[end] <= 2 * own[1 - end]] if cantilever else [(0, 1)]
        for own, cantilever in zip(ends, swaying.tolist(), strict=True)
    ]


@per_batch
def _radius(batch: Batch, axis: Any, strength: bool) -> Real:
    section = batch.section
    names = [name for name in (axis if axis in "yz" else "yz") if not batch.run(name).prismatic]
    if not names:
        return getattr(section, f"r{axis}")
    found = []
    for name in names:
        run = batch.run(name)
        each = zip(run.segments, run.length.round(1).tolist(), _pins(batch, name), strict=True)
        found.append(
            [min(equivalent_inertia(s, L, axis, pins) for pins in ways) for s, L, ways in each]
        )
    title = "Of a uniform strut with the run's elastic critical load"
    inertia = step(f"I{axis},eq", np.min(found, axis=0), "mm4", title=title)
    if not strength:
        mean = [
            sum((s.end - s.start) * (s.first.A + s.last.A) / 2 for s in own) / own[-1].end
            for own in run.segments
        ]
        least = [
            min(getattr(end, f"r{axis}") for s in own for end in (s.first, s.last))
            for own in run.segments
        ]
        radius = np.sqrt(inertia / given("Amean", np.array(mean)))
        return step(f"r{axis}", np.maximum(radius, given("rmin", np.array(least))), "mm")
    batch.assume("Its section changes: it buckles at its run's own critical load", struts(batch))
    most = run.greatest("compression").max(axis=0)
    share = np.where(most > 0, plain(thrust(batch, name)).max(axis=0) / nonzero(most), 1)
    if (less := share < 0.999).any():
        inertia = step("P/Pmax", np.where(less, share, 1), title="At this section") * inertia
    return step(f"r{axis}", np.sqrt(inertia / section.A), "mm")


@per_batch
def _tie_factor(batch: Batch, edition: Edition) -> Real:
    """The rise in slenderness for the shear flexibility of lacing or battens."""
    kind, section = tied_by(batch), batch.section
    if kind == "lacing":
        return step(
            "kb", edition.lacing_factor, clause=edition.clauses["lacing factor"], title="Laced"
        )
    if (
        kind in ("tacks", "welds")
        or is_covered(section)
        or not (kind or section.built_up in SPACED)
    ):
        return 1.0
    if not kind:
        batch.assume(
            f"No tied_by is given: taken as battened (slenderness × {_BATTEN_FACTOR}), with the "
            "battens not checked",
            struts(batch),
        )
    return step("kb", _BATTEN_FACTOR, clause=edition.clauses["batten factor"], title="Battened")


@per_batch
def slenderness(batch: Batch, edition: Edition, use: str = "strength") -> dict[str, Real]:
    """KL/r by axis, for a strut's `strength`, its `limit`, or `bare` of any built-up factor."""
    if is_angled(batch.section):
        assume_joint(batch, struts(batch))
    factor = 1.0 if use == "bare" else _tie_factor(batch, edition)
    ratios = {}
    for axis, length in _effective_lengths(batch, edition).items():
        ratio = (length if factor == 1 else factor * length) / _radius(
            batch, axis, use == "strength"
        )
        ratios[axis] = step(f"KL/r{axis}", ratio)
    return ratios


def note_strut(batch: Batch) -> None:
    """Where a strut is not the whole section loaded at its centroid, say so."""
    compressed, section = struts(batch), batch.section
    if is_untacked(batch):
        batch.incomplete("Parts that are not tacked buckle singly: check each alone", compressed)
    if batch.get("ey") is None and batch.get("ez") is None:
        batch.assume(
            "It carries pinned beams, whose reactions 7.3.3.1 of 2007 puts 100 mm from its face: "
            "that moment is not in the forces unless the model has it; see ey and ez",
            compressed & batch.run("z").pinned_beams,
        )
    if section.shape in ("channel", "tee") and joint(batch).kind != "concentric":
        offset = "ez" if section.shape == "channel" else "ey"
        if pieces(batch)[0].by in ("web", "flange") and batch.get(offset) is None:
            batch.assume(
                f"It is joined off its centroid, but the load is taken as axial; see {offset}",
                compressed,
            )


def tie_slenderness(batch: Batch) -> dict[str, Real]:
    if is_untacked(batch):
        radius = given("r1", chords(batch.section)[0].section.rv)
        return {
            axis: step(f"KL{axis}/r1", length / radius, title="Of one part")
            for axis, length in _effective_lengths(batch, None).items()
        }
    return {
        axis: step(f"KL/r{axis}", length / _radius(batch, axis, False))
        for axis, length in _effective_lengths(batch, None).items()
    }


def greatest(ratios: dict[str, Real]) -> Real:
    first, *rest = ratios.values()
    for ratio in rest:
        first = np.maximum(first, ratio)
    return step("KL/r", first)


def torsional_slenderness(batch: Batch, edition: Edition) -> Real | None:
    """The KL/r whose Euler load is the flexural-torsional one, where that mode can govern."""
    section = batch.section
    z0, y0 = section.shear_centre
    starred = section.built_up == "star-angles"
    if section.closed or section.shape == "angle" or not (z0 or y0 or starred):
        return None
    major, minor = planes(batch)
    # Twist couples with bending about the axis of symmetry, on which the shear centre lies.
    coupled = major if abs(z0) > abs(y0) and not section.Izy else minor
    note, E = "beyond the code", batch.E
    offset = given("e0", np.hypot(number(z0), number(y0)))
    r0 = step("r0", np.sqrt((section.Iz + section.Iy) / section.A + offset**2), "mm", note)
    twisting = nonzero(effective_length(batch, edition, minor.name))
    stiffness = shear_modulus(E) * torsion_constant(batch) + PI**2 * E * section.Iw / twisting**2
    ft = step("fcr,T", stiffness / (section.A * r0**2), "MPa", note, "Torsional")
    ratio = nonzero(slenderness(batch, edition, "strength")[coupled.name])
    fe = step("fcr,F", PI**2 * E / ratio**2, "MPa", note, "Flexural")
    H = step("H", 1 - (offset / r0) ** 2, clause=note)
    both = 2 * fe * ft / (fe + ft + np.sqrt((fe - ft) ** 2 + 4 * (1 - H) * fe * ft))
    fcr = step("fcr,FT", both, "MPa", note, "Flexural-torsional")
    return step("KL/r,FT", PI * np.sqrt(E / fcr), clause=note)


def with_torsional(batch: Batch, by_code: Real, torsional: Real, symbol: str) -> Real:
    """The strength to use, of the code's and the flexural-torsional; the other is reported."""
    code, beyond = plain(by_code), plain(torsional)
    figures = " [{beyond:.1f} kN, against {code:.1f} kN by the code]"
    values = {"beyond": beyond / 1e3, "code": code / 1e3}
    lower = struts(batch) & (beyond < 0.995 * code)
    if batch.get("flexural_torsional"):
        batch.assume(
            f"Flexural-torsional buckling governs, beyond the code{figures}", lower, **values
        )
        return step(symbol, np.minimum(by_code, torsional), "kN", "beyond the code")
    fails = (plain(thrust(batch)) > beyond).any(axis=0)
    for verdict, where in (("WOULD FAIL it", fails), ("is lower but holds", ~fails)):
        batch.assume(
            f"Flexural-torsional buckling, beyond the code, {verdict}; flexural_torsional = true "
            f"makes it govern{figures}",
            lower & where,
            **values,
        )
    return by_code
