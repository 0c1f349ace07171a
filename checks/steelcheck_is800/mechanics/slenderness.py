"""Slenderness limits: Table 3 of 2007, and Table 3.1 of 1984."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from steelcheck import Answer, Batch, Doubt, Outcome, Real, given, step

from .actions import Plane, number, plain, planes
from .anatomy import is_solid
from .buckling import greatest, slenderness, tie_slenderness
from .edition import Edition
from .joint import joint, through_one_leg
from .lateral import buckles_laterally, flanges
from .runs import bent, pull, run_moment, struts, thrust

# An axial stress under this share of the bending stress leaves a member a beam.
_TRACE = 0.1
# In N/mm3: twice the weight of steel, which covers its load factor and its fittings.
_OWN_WEIGHT = 2 * 78.5e-6
_PRETENSIONED = Doubt(
    "pretensioned",
    "Are the slender bracing rods pretensioned, as by a turnbuckle, so that they do not sag?",
    Answer("They are pretensioned", {"pretensioned": True}),
    Answer("They are not", {"pretensioned": False}),
)


def _barely_axial(batch: Batch) -> Any:
    axial = np.maximum(plain(thrust(batch)), pull(batch)).max(axis=0) / number(batch.section.A)
    stresses = [
        run_moment(batch, name, plane).max(axis=0) / number(plane.axis.Ze)
        for plane in planes(batch)
        for name in "yz"
    ]
    return axial <= _TRACE * np.max(stresses, axis=0)


def _carries_load(batch: Batch, plane: Plane, name: str, moment: Any) -> Any:
    """Per case: whether bending compresses it, despite its tension, by more than its weight would.

    Self-weight bends a tie or a strut too, but does not make it a beam.
    """
    area, length = number(batch.section.A), batch.run(name).reach
    return moment - pull(batch) * number(plane.axis.Ze) / area > _OWN_WEIGHT * area * length**2 / 8


def check_slenderness(batch: Batch, edition: Edition) -> Iterator[Outcome]:
    def limit(ratio: Real, most: float, title: str, where: Real, own: str = "") -> Outcome:
        if own and (tighter := batch.get(own, most)) < most:
            return Outcome(ratio, tighter, "", own, f"{title}, to the limit given", where, True)
        return Outcome(ratio, most, "", edition.clauses["slenderness"], title, where, limit=True)

    compressed, stretched = plain(thrust(batch)) > 0, pull(batch) > 0
    if compressed.any():
        ratio, lateral = greatest(slenderness(batch, edition, "limit")), batch.wind_or_seismic
        limits: list[tuple[int, str, Real]] = [
            (180, "", ~lateral),
            (250, " under wind or earthquake", lateral),
        ]
        if edition.single_angle_k != 1 and through_one_leg(batch) and joint(batch).single:
            limits = [(180, " on one fastener", True)]
        for most, words, cases in limits:
            title = f"Slenderness of a strut{words}"
            yield limit(ratio, most, title, compressed & cases, "slenderness_limit")
    pretensioned, own = batch.get("pretensioned"), "tie_slenderness_limit"
    if batch.get("tension_only"):
        if not pretensioned:
            ratio = greatest(tie_slenderness(batch))
            yield (found := limit(ratio, 350, "Slenderness of a tension-only brace", True, own))
            if pretensioned is None and batch.section.shape == "round":
                batch.ask(_PRETENSIONED, plain(ratio) > float(found.capacity))
        return
    major, minor = planes(batch)
    idle = ~(stretched | bent(batch, major) | bent(batch, minor)).any(axis=0)
    ties, beams = (stretched | idle) & ~struts(batch), _barely_axial(batch)
    if beams.any() and buckles_laterally(batch, major) and not is_solid(batch.section):
        # A trace of tension makes no tie of a beam, whose flange has a limit of its own.
        loaded = _carries_load(batch, major, "z", run_moment(batch, "z", major)).any(axis=0)
        ties = ties & ~(beams & loaded)
    if batch.get(own) is not None and batch.get(own) < 250:
        ties = ties | stretched
    if not pretensioned and ties.any():
        yield limit(greatest(tie_slenderness(batch)), 400, "Slenderness of a tie", ties, own)
    for plane in (major, minor):
        radius = given("r", (plane.other.I / plane.other.section.A) ** 0.5)
        for flange in flanges(batch, plane):
            loaded = _carries_load(batch, plane, flange.run, plain(flange.moment))
            if (cases := flange.cases & (beams | loaded)).any():
                ratio = step("LLT/r", flange.length / radius)
                yield limit(ratio, 300, "Slenderness of a beam's flange", cases)
