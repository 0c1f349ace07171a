"""Clause 9.3.2: the whole member under axial force and bending."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from steelcheck import Batch, Outcome, Real, given, step

from ..mechanics.actions import Plane, per_batch, plain, planes
from ..mechanics.runs import (
    beam_columns,
    bent,
    moment_factor,
    peak_moment,
    pull,
    run_moment,
    struts,
    thrust,
)
from . import clauses
from .beams import beam, destabilising_moment, lateral
from .interaction import section_outcomes
from .struts import strut

_SWAY_CM = 0.9
_FIRST_ORDER = 1.4


@per_batch
def _share(batch: Batch, plane: Plane, run: str) -> Real:
    """M/Md per case: the section's along one run, or a flange's along its own if that is more."""
    found, moment = lateral(batch, plane), run_moment(batch, run, plane)
    shares = [item.flange.moment / item.strength for item in found]
    if moment.any() and not any((plain(item.flange.moment) >= moment).all() for item in found):
        shares.append(peak_moment(batch, run, plane) / beam(batch, plane, True).strength)
    if not shares:
        return given(f"m{plane.name}", 0.0)
    return step(f"m{plane.name}", reduce(np.maximum, shares))


def check_tension_bending(batch: Batch) -> Iterator[Outcome]:
    yield from section_outcomes(batch, True)
    if not (stretched := pull(batch) > 0).any():
        return
    for plane, other in (planes(batch), planes(batch)[::-1]):
        for flange, strength, _, cases in lateral(batch, plane):
            total = destabilising_moment(batch, flange) / strength
            if run_moment(batch, flange.run, other).any():
                moment = peak_moment(batch, flange.run, other)
                total = total + moment / beam(batch, other, True).strength
            total, title = step("ratio", total, clause="9.3.2.1"), "Lateral-torsional buckling"
            yield Outcome(total, 1, "", "9.3.2.1", f"{title} with tension", stretched & cases)


def _biaxial_beams(batch: Batch) -> Any:
    """Cases with no tension, in which a flange that may buckle is bent sideways too."""
    found = np.False_
    for plane, other in (planes(batch), planes(batch)[::-1]):
        for item in lateral(batch, plane):
            found = found | (item.cases & bent(batch, other))
    return found & (pull(batch) == 0)


def _lateral_terms(batch: Batch, major: Plane) -> tuple[Real, Real]:
    """λLT and CmLT of the flange whose share is taken. A restrained one has no slenderness."""
    found = lateral(batch, major)
    if not found:
        return 0.0, step("CmLT", batch.get("cmlt", 1.0), clause="Table 18")
    share, lam, Cm = plain(_share(batch, major, "y")), plain(0.0), plain(1.0)
    for item in found:
        factor = moment_factor(
            batch, "cmlt", item.flange.run, beam_columns(batch), _SWAY_CM, "Table 18"
        )
        governs = plain(item.flange.moment / item.strength) >= share
        if len(found) == 1 and governs.all():
            return item.slenderness, factor
        lam, Cm = np.where(governs, item.slenderness, lam), np.where(governs, factor, Cm)
    return step("λLT", lam, clause="8.2.2"), step("CmLT", Cm, clause="Table 18")


def check_compression_bending(batch: Batch) -> Iterator[Outcome]:
    columns = beam_columns(batch)
    if not (cases := columns | _biaxial_beams(batch)).any():
        return
    major, minor = planes(batch)
    n: list[Real] = [given("ny", 0.0), given("nz", 0.0)]
    lam: list[Real] = [0.0, 0.0]
    if struts(batch).any():
        found = strut(batch)
        n = [
            step(f"n{plane.name}", thrust(batch, run) / found.strengths[plane.name])
            for plane, run in ((minor, "y"), (major, "z"))
        ]
        lam = [found.slenderness[plane.name] for plane in (minor, major)]
    Cmy = moment_factor(batch, "cmy", "y", cases, _SWAY_CM, "Table 18")
    Cmz = moment_factor(batch, "cmz", "z", columns, _SWAY_CM, "Table 18")
    lam_LT, CmLT = _lateral_terms(batch, major)
    shares = _share(batch, minor, "y"), _share(batch, major, "z"), _share(batch, major, "y")
    first, second = clauses.buckling_interaction(
        (n[0], n[1]), shares, (lam[0], lam[1], lam_LT), (Cmy, Cmz, CmLT)
    )
    for axis, own, slender in zip("yz", n, lam, strict=True):
        batch.assume(
            f"K{axis} of 9.3.2.2 exceeds {_FIRST_ORDER}, so 4.4.2 calls for forces from a "
            "second-order analysis",
            (plain(clauses.amplification(slender, own, axis)) > _FIRST_ORDER) & columns,
        )
    yield Outcome(first, 1, "", "9.3.2.2", f"Member buckling about {minor.name}", cases)
    yield Outcome(second, 1, "", "9.3.2.2", f"Member buckling about {major.name}", columns)
