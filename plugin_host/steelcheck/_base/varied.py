"""A number that differs from member to member, so that code written for one serves many."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from .types import Array


class Parting(BaseException):
    """The members do not all go one way. Those with the same of `ways` can go on together."""

    def __init__(self, ways: Array) -> None:
        self.ways = ways


def _agreed(ways: Array) -> Any:
    first = ways.item(0)
    if np.count_nonzero(ways != first):
        raise Parting(ways)
    return first


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[[Varied, Any], Any]:
    def decide(self: Varied, other: Any) -> Any:
        if type(other) is Varied or isinstance(other, float | int):
            return _agreed(compare(np.asarray(self), np.asarray(other)))
        return compare(np.asarray(self), other)

    return decide


class Varied(np.ndarray[Any, Any]):
    """One float per member. Whatever needs a single answer raises `Parting` if they differ."""

    # With a plain array it gives a plain array, as a float does.
    __array_priority__ = -1.0

    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        result = super().__array_function__(function, types, args, options)
        if function is np.where and all(type(a) is Varied or not np.ndim(a) for a in args):
            return result.view(Varied)
        return result

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __float__(self) -> float:
        return float(_agreed(np.asarray(self)))

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(float(self))

    def __format__(self, spec: str) -> str:
        return format(float(self), spec)

    def __str__(self) -> str:
        return str(float(self))

    def __round__(self, digits: int | None = None) -> Any:
        return round(float(self)) if digits is None else self.round(digits).view(Varied)

    def _anew(self, other: Any) -> Any:
        """As for a float, `x += 1` leaves the x that others hold."""
        return NotImplemented

    __iadd__ = __isub__ = __imul__ = __itruediv__ = __ipow__ = _anew


def varied(values: Array) -> Any:
    """A plain float where all are the same."""
    return values.view(Varied) if (values != values[0]).any() else float(values[0])
