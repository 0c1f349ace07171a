"""How high a moment may rise between two stations, and the rows that show it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._base.types import Array, Real
from .._forces.rows import Block
from .chain import SHEARS

_SIDES = (slice(None, -1), slice(1, None))
# With P-delta, a shear also balances the axial force over a drift up to this.
_DRIFT = 0.03


def zeroed(column: Array, least: Real) -> Array:
    if (small := np.abs(column) < least).any():
        column = column.copy()
        column[small] = 0
    return column


class Peak(NamedTuple):
    """Per case: whether there is one, its segment, how far along that, and its forces."""

    found: Array
    segment: Array
    along: Array
    moment: Array
    shear: Array
    opposite: Array
    """The sign of the shear before another peak, if it turns both ways; else 0."""


def _pick(array: Array, index: Array) -> Array:
    picked: Array = array.ravel().take(
        index * index.size + np.arange(index.size).reshape(index.shape)
    )
    return picked


def _count(flags: Array) -> Array:
    return np.asarray(flags.sum(axis=0, dtype=np.int32))


def _is_backward(V: Array, M: Array) -> Array:
    """A source's shear may be the moment's slope, or its negative."""
    return np.asarray(((M[1:] - M[:-1]) * (V[1:] + V[:-1])).sum(axis=0) < 0)


def _highest_turn(
    V: Array, M: Array, gap: Array, backward: Array, sense: Array | None
) -> tuple[Array, Array, Array]:
    """The segment whose tangents meet highest, whether there is one, and `Peak.opposite`.

    Under loads of one sense the moment lies within its tangents, so it can peak only in a segment
    where the shear changes sign.
    """
    turns = (V[:-1] * V[1:] < 0) & (gap > 0)
    if sense is not None:
        turns &= V[:-1] * sense > 0
    # Where it turns once, this is the segment; `argmax` takes ten times as long.
    segment = (turns * np.arange(len(turns))[:, None, None]).max(axis=0)
    opposite = np.zeros(segment.shape)
    if (several := _count(turns) > 1).any():
        V1, V2, M1, M2 = (array[side][:, several] for array in (V, M) for side in _SIDES)
        way = np.sign(V1) * np.where(backward[several], -1, 1)
        height = way * (M1 * np.abs(V2) + M2 * np.abs(V1)) + gap[:, several] * np.abs(V1 * V2)
        height = np.where(turns[:, several], height / np.maximum(np.abs(V1 - V2), 1e-9), -np.inf)
        segment[several] = best = height.argmax(axis=0)
        first = np.sign(V1[best, np.arange(len(best))])
        opposite[several] = -first * (turns[:, several] & (V1 * first < 0)).any(axis=0)
    return segment, np.asarray(turns.any(axis=0)), opposite


def shown_peak(
    V: Array,
    M: Array,
    gap: Array,
    uniform: bool,
    loaded: Array,
    envelope: Array,
    sense: Array | None = None,
) -> Peak:
    two = _count(gap != 0) == 1
    opposite, backward = np.zeros(two.shape), np.zeros(two.shape, bool)
    segment = gap.argmax(axis=0) if two.any() else np.zeros(two.shape, int)
    if not two.all():
        backward = ~two & _is_backward(V, M)
        turn, turns, opposite = _highest_turn(V, M, gap, backward, sense)
        segment = np.where(two, segment, turn)
        loaded = loaded & (two | (turns & ~envelope))
    V1, V2, M1, M2 = (_pick(array, segment + end) for array in (V, M) for end in (0, 1))
    V1, V2 = np.where(backward, -V1, V1), np.where(backward, -V2, V2)
    h = np.maximum(_pick(gap, segment), 1e-9)
    slope, load = (M2 - M1) / h, np.where(V1 == V2, 1e-9, V1 - V2)
    # Where the tangents at the two stations meet: the place of the one point load that fits.
    along = (slope - V2) / load
    fits = (along > -0.02) & (along < 1.02)
    turned = two & ~fits & (np.abs((slope + V2) / -load - 0.5) < 0.52)
    V1, V2, load = (np.where(turned, -item, item) for item in (V1, V2, load))
    along, fits = ((slope - V2) / load).clip(0, 1), fits | turned
    moment = M1 + slope * h * along + load * h * along * (1 - along)
    # No one load fits, as under a couple or opposed loads: let the larger shear act for half.
    loose = np.maximum(np.abs(M1), np.abs(M2)) + np.maximum(np.abs(V1), np.abs(V2)) * h / 2
    moment = np.where(fits, moment, np.copysign(loose, load))
    along = np.where(fits, along, 0.5)
    shear = np.where(np.abs(V1) > np.abs(V2), V1, V2)

    if uniform:
        along = (0.5 + slope / load).clip(0, 1)
        moment = M1 + slope * h * along + load * h * along * (1 - along) / 2
        shear = V1 - load * along
    known = np.where(load > 0, M.max(axis=0), -M.min(axis=0))
    higher = np.sign(load) * moment > known + 1e-4 * np.abs(moment)
    shear = np.where(backward, -shear, shear)
    return Peak(loaded & (two | higher), segment, along, moment, shear, opposite * loaded)


def with_peaks(block: Block, peaks: dict[str, Peak], least: dict[str, Real]) -> Block:
    """One more station per case, at which the peaks of both planes are taken to coincide."""
    segment, along = np.zeros(block.case.shape, int), np.zeros(block.case.shape)
    for peak in reversed(peaks.values()):
        segment = np.where(peak.found, peak.segment, segment)
        along = np.where(peak.found, peak.along, along)
    columns = block.values | {"station": block.station}
    each = np.arange(segment.size).reshape(segment.shape)
    left, rest = segment * segment.size + each, 1 - along
    right = left + segment.size
    added = {
        name: column.take(left) * rest + column.take(right) * along
        for name, column in columns.items()
    }
    for moment, shear in SHEARS.items():
        if moment in peaks:
            peak = peaks[moment]
            added[moment] = np.where(peak.found, peak.moment, added[moment])
            added[shear] = np.where(peak.found, peak.shear, added[shear])
    position = np.arange(len(block.station) + 1)[:, None, None]
    source = (position - (position > segment)) * segment.size + each
    widened = {name: column.take(source) for name, column in columns.items()}
    for name, column in widened.items():
        column.reshape(-1)[right] = zeroed(added[name], least.get(name, 0))
    return replace(block, station=widened.pop("station"), values=widened)


def with_peak_at(
    block: Block, stations: Array, moment: str, peak: Peak, least: dict[str, Real]
) -> Block:
    """The same for one peak that was found among `stations`, before others were added."""
    start, end = (_pick(stations, peak.segment + side) for side in (0, 1))
    at = start + (end - start) * peak.along
    (segment,) = _segments(block.station, at[None])
    start, end = (_pick(block.station, segment + side) for side in (0, 1))
    along = (at - start) / np.maximum(end - start, 1e-9)
    return with_peaks(block, {moment: peak._replace(segment=segment, along=along)}, least)


def unshown_peaks(block: Block, moment: str, least: Real, uniform: bool) -> list[Peak]:
    """A peak of each sign where the shears, being absent or not the moment's slope, show none."""
    M, V = block.values[moment], block.values[SHEARS[moment]]
    gap, rise = np.diff(block.station, axis=0), np.diff(M, axis=0)
    absent = np.asarray(~V.any(axis=0) & rise.any(axis=0) & (len(M) > 2))
    # The moment changes by under half of what the shears at both ends call for.
    short = (4 * rise**2 + least**2 < V[:-1] * V[1:] * gap**2).any(axis=0)
    if not (picked := (absent | short) & ~block.envelope).any():
        return []
    M, V, gap, N = (item[:, picked] for item in (M, V, gap, block.values["N"]))
    least = np.broadcast_to(least, picked.shape)[picked]
    size, peaks = np.abs(M).max(axis=0), []
    # One row typed at every station stands for the worst forces all along.
    repeated = (M == M[0]).all(axis=0) & (size > 0)
    reach = _unbalanced(M, V, gap, N, least) * ~repeated / (4 if uniform else 2)
    for sense in (1, -1) if reach.any() or absent[picked].any() else ():
        own = sense * M
        height, along = _by_neighbours(own, gap, uniform)
        height = np.where(absent[picked], height, -np.inf)
        height = np.where(reach > 0, (own[:-1] + own[1:]) / 2 + reach, height)
        along = np.where(reach > 0, 0.5, along)
        best = height.argmax(axis=0)
        found = height.max(axis=0) > own.max(axis=0).clip(0) + least + 1e-3 * size
        if found.any():
            shear = np.where(np.abs(V[:-1]) > np.abs(V[1:]), V[:-1], V[1:])
            rows = (_pick(item, best) for item in (along, sense * height, shear))
            fields = [np.zeros(picked.shape, kind) for kind in (bool, int, *[float] * 4)]
            for field, values in zip(fields, (found, best, *rows, 0), strict=True):
                field[picked] = values
            peaks.append(Peak(*fields))
    return peaks


def _unbalanced(M: Array, V: Array, gap: Array, N: Array, least: Real) -> Array:
    """Per segment, the greater shear times its length, where only a couple or opposed loads fit."""
    first, second = np.abs(V[:-1]) * gap, np.abs(V[1:]) * gap
    called, rise = np.minimum(first, second), np.abs(np.diff(M, axis=0))
    slack = 2 * least + 0.1 * np.abs(M).max(axis=0) + _DRIFT * np.abs(N[:-1]) * gap
    short = (V[:-1] * V[1:] > 0) & (called > 2 * rise) & (called - rise > slack)
    # `shown_peak` has bounded two stations whose shears differ.
    short &= (np.count_nonzero(gap, axis=0) > 1) | (np.abs(first - second) <= 4 * least)
    found: Array = np.maximum(first, second) * short
    return found


def _by_neighbours(M: Array, gap: Array, uniform: bool) -> tuple[Array, Array]:
    """Per segment, the height and place of a peak, from evenly spaced moments alone.

    Between two other segments the diagram lies under their lines. Beside an end, it is taken as
    a parabola. Uneven stations were chosen for their moments, and are left as they are.
    """
    rise, none = np.diff(M, axis=0), np.full((1, M.shape[1]), np.nan)
    even = ((gap == 0) | (gap > 0.95 * gap.max(axis=0))).all(axis=0)
    rise = np.where((gap > 0) & even, rise, np.nan)
    before, after = np.vstack([none, rise[:-1]]) - rise, rise - np.vstack([rise[1:], none])
    bend = np.fmin(before, after)
    bend = np.where(bend > 0, bend, np.nan)
    along = (0.5 + rise / bend).clip(0, 1)
    height = M[:-1] + along * (rise + bend * (1 - along) / 2)
    if not uniform:
        meet = after / np.where(bend > 0, before + after, np.nan)
        bound = M[:-1] + (rise + before) * meet
        along, height = np.where(bound > height, meet, along), np.fmax(bound, height)
    return np.nan_to_num(height, nan=-np.inf), np.nan_to_num(along)


def _segments(station: Array, at: Array) -> Array:
    """For each of `at`, the station that starts the stretch in which it lies."""
    before: Array = (station[None] < at[:, None]).sum(axis=1) - 1
    return before.clip(0, max(len(station) - 2, 0))


def _either_side(station: Array, at: Array) -> tuple[Array, Array]:
    """For each of `at`, the flat positions of the rows before and after it."""
    left, size = _segments(station, at), station[0].size
    each = np.arange(size).reshape(station.shape[1:])
    return left * size + each, np.minimum(left + 1, len(station) - 1) * size + each


def between_rows(station: Array, values: Array, at: Array) -> Array:
    """`values`, whose last axes are the stations', at other places on straight lines between."""
    sides, flat = _either_side(station, at), values.reshape(*values.shape[: -station.ndim], -1)
    (start, end), (first, last) = map(station.take, sides), (flat.take(i, -1) for i in sides)
    along = ((at - start) / np.maximum(end - start, 1e-9)).clip(0, 1)
    found: Array = first * (1 - along) + last * along
    return found


def with_bulges(
    block: Block, shares: Array, wanted: Array, least: dict[str, Real], uniform: bool
) -> tuple[Block, Array]:
    """Stations at these shares of the way, and per member whether their moments are bounds.

    A taper may be worst where its moment is not, so straight lines between stations will not do.
    """
    station = block.station
    at = station[0] + (station[-1] - station[0]) * shares[:, None, None]
    sides = _either_side(station, at)
    start, end = map(station.take, sides)
    h = np.maximum(end - start, 1e-9)
    t, bounded = (at - start) / h, np.zeros(station.shape[-1], bool)
    pairs = {name: [*map(column.take, sides)] for name, column in block.values.items()}
    added = {name: before * (1 - t) + after * t for name, (before, after) in pairs.items()}
    for moment, shear in SHEARS.items():
        M, V = block.values[moment], block.values[shear]
        way = np.where(_is_backward(V, M), -h, h)
        (M1, M2), (V1, V2) = pairs[moment], pairs[shear]
        first, second = V1 * way - (M2 - M1), (M2 - M1) - V2 * way
        size = np.minimum(np.abs(first) * t, np.abs(second) * (1 - t))
        if uniform:
            size = np.minimum(size, np.abs(first + second) * t * (1 - t) / 2)
        bulges = (first * second > 0) & (size > least[moment]) & wanted & ~block.envelope
        added[moment] = added[moment] + np.copysign(size, first) * bulges
        bounded |= bulges.any(axis=(0, 1))
    if not bounded.any():
        return block, bounded
    columns, added["station"] = block.values | {"station": station}, at
    for name, column in columns.items():
        # The other members repeat their last row, as if each were alone.
        rows = np.where(bounded, zeroed(added[name], least.get(name, 0)), column[-1])
        columns[name] = np.concatenate([column, rows])
    order = columns["station"].argsort(axis=0, kind="stable")
    values = {name: np.take_along_axis(column, order, 0) for name, column in columns.items()}
    return replace(block, station=values.pop("station"), values=values), bounded
