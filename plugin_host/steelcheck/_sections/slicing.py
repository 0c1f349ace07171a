"""The sections at places along tapers, as many at a time as can go together."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from .._base.types import Array
from .._base.varied import Parting, varied
from .built_up import slice_at
from .section import Section
from .welded import SIZES, WeldedI, sizes_of

T = TypeVar("T")

_slice_at = lru_cache(maxsize=1024)(slice_at)


class ManySlices(WeldedI):
    """One section that stands for many."""


class Slices:
    """Slice n is of `tapers[which[n]]`, at `fractions[n]` of its length."""

    def __init__(self, tapers: Sequence[Section], which: Array, fractions: Array) -> None:
        self._tapers, self._which, self._fractions = tapers, which, fractions

    def singly(
        self, work: Callable[[Array, Section], T], picked: Array | None = None
    ) -> Iterator[tuple[Array, T]]:
        """`work` on the slices that have each section."""
        alike: dict[tuple[Section, float], list[int]] = {}
        for index in range(len(self._which)) if picked is None else picked.tolist():
            key = self._tapers[self._which[index]], float(self._fractions[index])
            alike.setdefault(key, []).append(index)
        for key, own in alike.items():
            indices = np.array(own)
            yield indices, work(indices, _slice_at(*key))

    def together(self, work: Callable[[Array, Section], T]) -> Iterator[tuple[Array, T]]:
        """The same with sections whose numbers are `Varied`, begun again wherever those part."""
        plated = np.array([not isinstance(taper, WeldedI) for taper in self._tapers])[self._which]
        yield from self.singly(work, np.flatnonzero(plated))
        waiting = [np.flatnonzero(~plated)]
        while waiting:
            picked = waiting.pop()
            if len(picked) < 2:
                yield from self.singly(work, picked)
                continue
            try:
                found = work(picked, self._section(picked))
            except Parting as parting:
                ways = parting.ways
                if ways.shape != picked.shape or (ways != ways).any():
                    ways = picked
                waiting += [picked[ways == way] for way in np.unique(ways)]
            except Exception:
                # One by one, either it works or the fault is reported.
                yield from self.singly(work, picked)
            else:
                yield picked, found

    def measure(self, name: str) -> Array:
        """A property of each, such as "A"."""
        found = np.empty(len(self._which))
        for picked, values in self.together(lambda _, section: getattr(section, name)):
            found[picked] = values
        return found

    @cached_property
    def _ends(self) -> Array:
        """(2, sizes, tapers)."""
        ends = [[sizes_of(end.definition) for end in taper.taper] for taper in self._tapers]
        return np.array(ends, float).transpose(1, 2, 0)

    def _section(self, picked: Array) -> Section:
        def of(sizes: Array, taper: tuple[Section, ...] = ()) -> Section:
            own = dict(zip(SIZES, map(varied, sizes), strict=True))
            return ManySlices.of("tapers", {"built_up": "welded-i", **own}, taper=taper)

        start, end = self._ends.take(self._which[picked], -1)
        return of(start + self._fractions[picked] * (end - start), (of(start), of(end)))
