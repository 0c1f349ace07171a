"""What happens between stations: negligible forces and span moments."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._base.types import Array, Real
from .._forces.rows import Block
from .._sections import Section
from .chain import SHEARS
from .kind import Kind
from .peaks import shown_peak, unshown_peaks, with_bulges, with_peak_at, with_peaks, zeroed

NEGLIGIBLE = 1e-3
"""An action below this share of the section's yield force, moment or torque counts as zero."""
EIGHTHS = np.linspace(0, 1, 9)
"""The shares of its length at which every taper is checked."""

# Stations that span less of a member than this give no picture of its moments.
_DIAGRAM_REACH = 0.7


class Spans(NamedTuple):
    """The rows as given, then with span peaks; per member, which peaks are in doubt.

    A `bounded` one is between shears that show a load, and an `unshown` one between any others.
    """

    ends: Block
    peaks: Block
    bounded: Array
    unshown: Array


def _thresholds(section: Section, fy: float) -> dict[str, float]:
    stress = NEGLIGIBLE * fy
    if section.taper:
        section = min(section.taper, key=lambda end: end.A)
    force = section.A * stress
    moments = {"Mz": section.Zez, "My": section.Zey, "T": section.Wt / 2}
    return {"N": force, "Vy": force / 10, "Vz": force / 10} | {
        name: modulus * stress for name, modulus in moments.items()
    }


def between_stations(
    block: Block, kind: Kind, sections: Sequence[Section], length: Array, strength: bool = True
) -> Spans:
    """Zero what is negligible or set aside, and add a station where a moment peaks.

    `sections` are each member's, or none if all have the kind's. Rows that only a check of
    `strength` can use are left out of the others.
    """
    least: dict[str, Real] = _thresholds(kind.section, kind.steel.fy)
    if sections:
        each = [_thresholds(section, kind.steel.fy) for section in sections]
        least = {name: np.array([own[name] for own in each]) for name in least}
    values = dict(block.values)
    gap = np.diff(block.station, axis=0)
    reach = block.station[-1] - block.station[0]
    uniform = kind.parameters.get("span_load") == "uniform"
    loaded, peaks = {}, {}
    for moment, shear in SHEARS.items():
        V, M = values[shear], values[moment]
        loaded[moment] = (V.max(axis=0) - V.min(axis=0)) * reach > 4 * least[moment]
        if loaded[moment].any():
            peaks[moment] = shown_peak(V, M, gap, uniform, loaded[moment], block.envelope)
        if len(M) > 2:
            # A table may give moments without shears.
            along = (block.station - block.station[0]) / np.maximum(reach, 1e-9)
            bulge = np.abs(M - M[0] - (M[-1] - M[0]) * along).max(axis=0)
            loaded[moment] |= bulge > least[moment] + 0.01 * np.abs(M).max(axis=0)
    for name, column in values.items():
        values[name] = zeroed(column, least[name])
    if kind.parameters.get("torsion") == "ignore":
        values["T"] = np.zeros_like(values["T"])
    if kind.parameters.get("tension_only"):
        values["N"] = np.maximum(values["N"], 0)
    has_diagram = block.has_diagram & (reach >= _DIAGRAM_REACH * length)
    ends = replace(block, values=values, has_diagram=has_diagram, span_loaded=loaded)
    bounded, unshown = np.zeros((2, block.case.shape[1]), bool)
    widened = ends
    while peaks := {n: p for n, p in peaks.items() if p.found.any() or p.opposite.any()}:
        widened = with_peaks(widened, peaks, least)
        for peak in peaks.values():
            bounded |= peak.found.any(axis=0)
        # A peak of the other sign, as over a support, compresses the other flange.
        senses = {name: peak.opposite for name, peak in peaks.items() if peak.opposite.any()}
        peaks = {}
        for moment, sense in senses.items():
            V, M = widened.values[SHEARS[moment]], widened.values[moment]
            gap = np.diff(widened.station, axis=0)
            peaks[moment] = shown_peak(V, M, gap, uniform, sense != 0, block.envelope, sense)
    if strength and kind.section.taper and len(block.station) > 1:
        few = np.count_nonzero(np.diff(block.station, axis=0), axis=0) < len(EIGHTHS) - 1
        widened, bulges = with_bulges(widened, EIGHTHS[1:-1], few, least, uniform)
        bounded |= bulges
    if strength and len(block.station) > 1 and not kind.parameters.get("peaks_given"):
        for moment in SHEARS:
            for peak in unshown_peaks(block, moment, least[moment], uniform):
                widened = with_peak_at(widened, block.station, moment, peak, least)
                loaded[moment] = loaded[moment] | peak.found
                unshown |= peak.found.any(axis=0)
    is_bound = kind.parameters.get("span_load", "bound") == "bound"
    return Spans(ends, widened, bounded & is_bound, unshown)
