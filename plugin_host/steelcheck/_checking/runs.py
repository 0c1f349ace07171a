"""The runs of a lot's members, or of some of them, as the slices of tapers need."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from types import MappingProxyType
from typing import Any, cast

import numpy as np

from .._base.types import Array
from .._model.cases import LoadCase
from .pool import Pool
from .run import Run
from .shared import read_only, refusal


class Runs:
    """`members` are the places in the pool of a batch's members, which may repeat."""

    def __init__(self, pool: Pool) -> None:
        self.pool, self.find = pool, cache(partial(Run, pool))
        self.members = np.arange(len(pool.places))
        self.others: dict[tuple[str, ...], Any] = {}
        """Its members' batches under other cases."""
        self._under: dict[tuple[str, ...], Runs | None] = {}
        self._parts: dict[bytes, Runs] = {}

    def of(self, members: Array) -> Runs:
        if np.array_equal(members, self.members):
            return self
        if (key := members.tobytes()) not in self._parts:
            self._parts[key] = part = Runs(self.pool)
            part.members, part._under = members, self._under
            part.find = cache(partial(_picked, self.find, members))
        return self._parts[key]

    def under(self, cases: Sequence[LoadCase]) -> Runs | None:
        """Those of the same members under other cases; None if none of them has rows in those."""
        key, known = tuple(case.name for case in cases), self._under
        if key not in known:
            known[key] = Runs(pool) if (pool := self.pool.under(cases)) else None
        if (found := known[key]) is None:
            return None
        places = [self.pool.lot.trials[index].place for index in self.members.tolist()]
        return found.of(self.members) if found.pool.structure.rows.cases[places].any() else None


def _picked(find: Callable[[str], Run], members: Array, name: str) -> Run:
    return cast(Run, _Picked(find(name), members))


class _Picked:
    """A `Run` for some of its members."""

    def __init__(self, run: Run, members: Array) -> None:
        vars(self).update(_run=run, _members=members)

    def __setattr__(self, name: str, value: object) -> None:
        raise refusal(f"run.{name}")

    def __getattr__(self, name: str) -> Any:
        vars(self)[name] = value = _pick(getattr(self._run, name), self._members)
        return value


def _pick(value: Any, members: Array) -> Any:
    if isinstance(value, np.ndarray):
        return read_only(value.take(members, -1))
    if isinstance(value, list):
        return list(map(value.__getitem__, members.tolist()))
    if isinstance(value, Mapping):
        return MappingProxyType({key: _pick(own, members) for key, own in value.items()})
    if callable(value):
        return cache(lambda *given, **named: _pick(value(*given, **named), members))
    return value
