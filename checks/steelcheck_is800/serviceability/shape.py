"""The deflected shape of a line, by integrating M/EI twice. Arrays are (stations, cases)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from steelcheck import Section

from ..mechanics.critical import inertia_along

_POINTS = 32
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
# Under a spread load, the slopes at the two ends of a stretch are at most this unlike.
_SPREAD = 2.2


def moment_between(station: Any, M: Any, V: Any, at: Any) -> Any:
    """The moment at places `at`, with the shears as its slopes.

    Straight lines between stations would give 20 % too little deflection on three of them.
    """
    # One search serves every case, with each laid beyond the last.
    count, cases = station.shape
    shift = np.arange(cases) * (np.ptp(station) + np.ptp(at) + 1e4)
    first = np.arange(cases) * count
    left = np.searchsorted((station + shift).T.ravel(), at[:, None] + shift, "right") - 1
    left = left.clip(first, first + count - 2)
    x1, x2, M1, M2, V1, V2 = (
        flat[left + end] for flat in (rows.T.ravel() for rows in (station, M, V)) for end in (0, 1)
    )
    h = np.maximum(x2 - x1, 1e-9)
    t, slope = ((at[:, None] - x1) / h).clip(0, 1), (M2 - M1) / h
    first, last = V1 - slope, slope - V2
    spread = h * t * (1 - t) * (first * (1 - t) + last * t)
    a, b = np.abs(first), np.abs(last)
    point = np.sign(first) * h * np.minimum(a * t, b * (1 - t))
    even = np.maximum(a, b) <= _SPREAD * np.minimum(a, b)
    return M1 + slope * h * t + np.where(first * last > 0, np.where(even, spread, point), 0)


def slopes(station: Any, M: Any) -> Any:
    """Shears for a table that gives none: those of parabolas through its moments."""
    # Where a station repeats, as at a joint, the moment may turn sharply or jump.
    h = np.pad(np.diff(station, axis=0), ((2, 2), (0, 0)))
    h = np.where(h < 1, np.nan, h)
    slope = np.pad(np.diff(M, axis=0), ((2, 2), (0, 0))) / h
    bend = np.diff(slope, axis=0) / (h[:-1] + h[1:])
    own = bend[1:-1]
    after = slope[2:-1] - h[2:-1] * np.nan_to_num(np.where(np.isnan(own), bend[2:], own))
    before = slope[1:-2] + h[1:-2] * np.nan_to_num(bend[:-2])
    return np.nan_to_num(np.where(np.isnan(after), before, after))


def shape(
    station: Any,
    M: Any,
    V: Any,
    segments: Sequence[Any],
    axis: str,
    E: float,
    knots: Sequence[float],
) -> tuple[Any, Any]:
    """Places along the line, with the `knots`, and its deflection from the first tangent."""
    low, high = min(knots), max(knots)
    places: list[Any] = [
        np.linspace(low, high, _POINTS + 1),
        knots,
        station[:, 0],
        [s.start for s in segments],
    ]
    x = np.unique(np.concatenate(places).clip(low, high).round(3))
    h = np.diff(x)[:, None]
    at = (x[:-1] + _GAUSS[:, None] * h[:, 0]).ravel()
    curvature = moment_between(station, M, V, at) / (E * inertia(segments, axis, at))[:, None]
    first, second = curvature.reshape(2, len(h), -1) * h / 2
    turns, offsets = first + second, (first * _GAUSS[1] + second * _GAUSS[0]) * h
    steps = (turns.cumsum(axis=0) - turns) * h + offsets
    return x, np.concatenate([np.zeros((1, M.shape[1])), steps.cumsum(axis=0)])


def from_chord(x: Any, deflection: Any, start: float, end: float) -> tuple[Any, Any]:
    """The part between two knots, measured from the line through them."""
    part = (x > start - 0.01) & (x < end + 0.01)
    x, own = x[part], deflection[part]
    along = ((x - x[0]) / max(x[-1] - x[0], 1e-9))[:, None]
    return x, own - own[0] - (own[-1] - own[0]) * along


def inertia(segments: Sequence[Any], axis: str, at: Any) -> Any:
    """I about "z" or "y" at each place; about "u" or "v" for an angle's principal axes."""
    found = np.full(len(at), _inertia(segments[0].first, axis))
    for start, end, first, last in segments:
        if first is last is segments[0].first:
            continue
        inside = (at >= start) & (at <= end)
        t = ((at[inside] - start) / max(end - start, 1e-9)).clip(0, 1)
        found[inside] = (
            _inertia(first, axis) if first is last else inertia_along(first, last, t, axis)
        )
    return found


def _inertia(section: Section, axis: str) -> float:
    """An angle that is free to move sideways is softer than its I about a leg."""
    own: float = getattr(section, f"I{axis}")
    if axis in "uv":
        return own
    return own - section.Izy**2 / (section.Iy if axis == "z" else section.Iz)
