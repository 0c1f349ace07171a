"""Section 7.1: axial force with bending."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from steelcheck import Batch, Outcome, Real, step

from ..mechanics.actions import Plane, compression, per_batch, plain, planes, tension
from ..mechanics.anatomy import is_round
from ..mechanics.buckling import slenderness
from ..mechanics.lateral import flanges
from ..mechanics.runs import (
    beam_columns,
    bent,
    moment_factor,
    peak_moment,
    pull,
    run_moment,
    thrust,
)
from . import clauses
from .axial import demands, effective_net_area, strut
from .beams import flange_stress, modulus, section_stress
from .edition import EDITION, raised

_SWAY_CM = 0.85
_SMALL_AXIAL = 0.15


def _share(batch: Batch, plane: Plane, moment: Real, allowed: Real) -> Real:
    stress = step(f"fb{plane.name}", moment / modulus(batch, plane), "MPa", title="Bending stress")
    return stress / raised(batch, allowed)


def _together(batch: Batch, shares: list[Real]) -> list[Real]:
    """A round section takes the resultant."""
    if is_round(batch.section) and len(shares) == 2:
        return [np.sqrt(shares[0] ** 2 + shares[1] ** 2)]
    return shares


def _row_shares(batch: Batch) -> list[Real]:
    """Of each plane that is bent, on the section alone."""
    shares = [_share(batch, p, p.rows, section_stress(batch, p)) for p in planes(batch) if p]
    return _together(batch, shares)


@per_batch
def _run_shares(batch: Batch) -> dict[Plane, Real]:
    """Per case: the section's along its run, or a flange's along its own if that is more."""
    found = {}
    for plane, run in zip(planes(batch), "zy", strict=True):
        own, moment = flanges(batch, plane), run_moment(batch, run, plane)
        shares = [_share(batch, plane, item.moment, flange_stress(batch, item)) for item in own]
        if moment.any() and not any((plain(item.moment) >= moment).all() for item in own):
            peak = peak_moment(batch, run, plane)
            shares.append(_share(batch, plane, peak, section_stress(batch, plane)))
        if shares:
            found[plane] = reduce(np.maximum, shares)
    return found


def _total(terms: list[Real], clause: str) -> Real:
    return step("ratio", reduce(np.add, terms), clause=clause)


def _biaxial_beams(batch: Batch) -> Any:
    """Cases in which a flange that may buckle is bent sideways too."""
    found = np.False_
    for plane, other in (planes(batch), planes(batch)[::-1]):
        for flange in flanges(batch, plane):
            found = found | (flange.cases & bent(batch, other))
    return found


def check_compression_bending(batch: Batch) -> Iterator[Outcome]:
    cases, (major, minor) = beam_columns(batch), planes(batch)
    if (rows := major.acts & minor.acts & (plain(batch.N) == 0)).any():
        yield Outcome(_total(_row_shares(batch), "7.1.1"), 1, "", "7.1.1", "Biaxial bending", rows)
    if (beams := _biaxial_beams(batch) & ~cases & (pull(batch) == 0)).any():
        total = _total([*_run_shares(batch).values()], "7.1.1")
        yield Outcome(total, 1, "", "7.1.1", "Biaxial bending, with lateral buckling", beams)
    if not cases.any():
        return
    shares, area = _run_shares(batch), strut(batch).area
    axial = reduce(np.maximum, [force / load for force, load, _ in demands(batch)])
    axial = step("fa/σac", axial, clause="7.1.1")
    small = plain(axial) < _SMALL_AXIAL
    title = f"Member buckling, with fa/σac under {_SMALL_AXIAL}"
    total = _total([axial, *_together(batch, [*shares.values()])], "7.1.1")
    yield Outcome(total, 1, "", "7.1.1", title, cases & small)
    if not (cases & ~small).any():
        return
    terms = []
    for plane, share in shares.items():
        axis = "z" if plane.major else "y"
        fa = step("fa", thrust(batch, axis) / area, "MPa", title="Axial stress")
        Cm = moment_factor(batch, f"cm{axis}", axis, cases & ~small, _SWAY_CM, "7.1.3")
        fcc = clauses.euler_stress(
            slenderness(batch, EDITION, "strength")[plane.name], batch.E, plane.name
        )
        terms.append(clauses.amplified(Cm, share, fa, fcc))
    total = _total([axial, *_together(batch, terms)], "7.1.1 a")
    yield Outcome(total, 1, "", "7.1.1 a", "Member buckling", cases & ~small)


def _at_supports(batch: Batch) -> Any:
    """The rows at the ends of its runs."""
    first, last = (batch.station == batch.station[end] for end in (0, -1))
    found = np.False_
    for run in map(batch.run, "yz"):
        whole = np.array([len(ids) == 1 for ids in run.pieces])
        ends = whole | (run.start + plain(batch.length) > 0.999 * run.reach)
        found = found | (first & (run.start < 0.001 * run.reach)) | (last & ends)
    return found


def _row_stress(batch: Batch, plane: Plane) -> Real:
    """σbc of the flange that each row compresses."""
    allowed = section_stress(batch, plane)
    for flange in flanges(batch, plane):
        compressed = flange.cases
        if flange.sign and batch.get("ey") is None:
            signed = (plain(batch.Mz) > 0) == (flange.sign == "+")
            compressed = compressed & (signed | batch.envelope)
        allowed = np.where(compressed, np.minimum(flange_stress(batch, flange), allowed), allowed)
    return allowed


def check_section(batch: Batch) -> Outcome | None:
    force, (major, minor) = compression(batch), planes(batch)
    rows = force.acts & (major.acts | minor.acts)
    if not rows.any():
        return None
    fa = step("fa", force.rows / strut(batch).area, "MPa", title="Axial stress")
    shares = [_share(batch, p, p.rows, _row_stress(batch, p)) for p in (major, minor) if p]
    total = _total([fa / raised(batch, 0.6 * batch.fy), *_together(batch, shares)], "7.1.1 b")
    title = "Compression and bending at a support"
    return Outcome(total, 1, "", "7.1.1 b", title, rows & _at_supports(batch))


def check_tension_bending(batch: Batch) -> Iterator[Outcome]:
    force, (major, minor) = tension(batch), planes(batch)
    if (rows := force.acts & (major.acts | minor.acts)).any():
        ft = step("ft", force.rows / effective_net_area(batch), "MPa", title="Axial stress")
        terms = [ft / raised(batch, 0.6 * batch.fy), *_row_shares(batch)]
        yield Outcome(_total(terms, "7.1.2"), 1, "", "7.1.2", "Tension and bending", rows)
    if (biaxial := _biaxial_beams(batch) & (pull(batch) > 0)).any():
        title = "Compression fibre in biaxial bending, with no credit for the tension"
        total = _total([*_run_shares(batch).values()], "7.1.1")
        yield Outcome(total, 1, "", "7.1.1", title, biaxial)
