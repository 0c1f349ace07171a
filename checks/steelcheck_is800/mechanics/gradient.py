"""What a moment gradient adds to Mcr: c1 of Annex E, or a changing run's own factor."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from steelcheck import Batch, Real, step

from .actions import Plane, nonzero, plain
from .critical import Name, Pieces, critical_factors

# Table 42 with K = 1, for ratios of end moments from -1 to 1.
_TABLE_42 = (2.752, 2.927, 2.704, 2.281, 1.879, 1.563, 1.323, 1.141, 1.0)
_MOST = 2.3
_WIDE_GAP = 0.135


def end_moment_factor(psi: Real) -> Any:
    return np.interp(psi, np.linspace(-1, 1, len(_TABLE_42)), _TABLE_42)


def _size_at(share: float, along: Any, sizes: Any) -> Any:
    """The moment at a share of the run; with no station there, the greater of those either side."""
    before = ((along <= share + 0.01).sum(axis=0) - 1).clip(0)
    after = (along < share - 0.01).sum(axis=0).clip(0, len(along) - 1)
    return np.take_along_axis(sizes, np.array([before, after]), 0).max(axis=0)


def _moments_at(station: Any, moments: Any, loaded: Any, places: Any) -> Any:
    """(cases, places). Across a wide gap under load, the greater of the moments either side."""
    left = ((station[..., None] < places).sum(axis=0) - 1).clip(0, len(station) - 2)
    start, end, first, last = (
        np.take_along_axis(rows.T, left + side, 1) for rows in (station, moments) for side in (0, 1)
    )
    straight = first + (last - first) * ((places - start) / nonzero(end - start)).clip(0, 1)
    wide = loaded[:, None] & (end - start > _WIDE_GAP * (station[-1] - station[0])[:, None])
    return np.where(wide, np.where(np.abs(first) > np.abs(last), first, last), straight)


def diagram_factors(run: Any, axis: Name, sense: int, effective: tuple[float, ...]) -> Any:
    """Per case, over E: the factor on a changing run's own moments at which it buckles.

    `sense` is the sign of a moment that compresses the top, or 0 if that is not known.
    """
    station, moments, loaded = run.station, getattr(run, f"M{axis}"), run.span_loaded[f"M{axis}"]
    found = np.zeros(loaded.shape)
    for i in np.flatnonzero(run.has_diagram.any(axis=0)).tolist():
        rows = (array[..., i].tobytes() for array in (station, moments, loaded))
        found[:, i] = _under_diagram(run.segments[i], effective[i], axis, sense, *rows)
    return found


# The slices of a taper share their runs.
@lru_cache(maxsize=1024)
def _under_diagram(pieces: Pieces, effective: float, axis: Name, sense: int, *rows: bytes) -> Any:
    loaded = np.frombuffer(rows[2], bool)
    station, moments = (np.frombuffer(own).reshape(-1, len(loaded)) for own in rows[:2])
    diagram = partial(_moments_at, station, moments, loaded)
    return critical_factors(pieces, effective, axis, sense, diagram)


def gradient_factor(batch: Batch, plane: Plane, name: str, moment: Any, forks: Any) -> Real:
    """c1 per case for the `moment` that compresses one flange, where its run is between `forks`."""
    run, force = batch.run(name), f"M{plane.name}"
    usable = np.zeros(moment.shape, bool)
    if plane.name in "zy" and abs(plane.axis.yj) < 1e-3:
        usable = run.has_diagram & forks
    batch.assume(
        "c1 = 1 where there is no true moment diagram between two simple restraints, and for "
        "sections that are not symmetric",
        ~usable & (moment > 0),
    )
    if not usable.any():
        return step("c1", 1.0, clause="Annex E")
    batch.assume(f"c1 is from the moment diagram, and at most {_MOST}", usable & (moment > 0))
    (first, last), most = run.ends(force), nonzero(run.greatest(force))
    factor = end_moment_factor(first * last / nonzero(np.maximum(first**2, last**2)))
    if (loaded := run.span_loaded[force] & usable).any():
        along, sizes = run.station / run.reach, np.abs(getattr(run, force)) / most
        a, b, c = (_size_at(share, along, sizes) for share in (0.25, 0.5, 0.75))
        # The quarter-point formula of Wong and Driver.
        factor = np.where(loaded, 4 / np.sqrt(1 + 4 * a**2 + 7 * b**2 + 4 * c**2), factor)
    factor = np.maximum(np.minimum(factor, _MOST) * plain(moment) / most, 1)
    return step("c1", np.where(usable, factor, 1), "", "Table 42", "From the moment diagram")
