"""A batch's forces in the forms that the checks of both editions use."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar

import numpy as np

from steelcheck import Axis, Batch, Constant, Real, given, step

PI = Constant("π", math.pi)

P = ParamSpec("P")
T = TypeVar("T")


def per_batch(work: Callable[Concatenate[Batch, P], T]) -> Callable[Concatenate[Batch, P], T]:
    """Share a function's result among the checks of a batch."""

    @wraps(work)
    def shared(batch: Batch, /, *arguments: P.args, **_: P.kwargs) -> T:
        return batch.cached(work, *arguments)

    return shared


def plain(value: Real) -> Any:
    """Values for a decision or a search, which have no place on the sheet."""
    return np.asarray(value)


def number(value: Real) -> Any:
    """One of a section's numbers, without its place on the sheet. Tapers' slices each have one."""
    return value if np.ndim(value) else float(value)


def nonzero(value: Real, token: float = 1e-3) -> Real:
    """`value`, or a token where it would divide by zero. The sheet shows only which applies."""
    return np.where(plain(value) > token, value, token)


def along(rows: Real) -> Any:
    """The largest along each member, per case."""
    return plain(rows).max(axis=0)


def overall(values: Real) -> Any:
    """The largest for each member."""
    array = plain(values)
    return array.max(axis=tuple(range(array.ndim - 1))) if array.ndim > 1 else array


@dataclass(frozen=True)
class Axial:
    """Compression or tension, as a positive force or zero."""

    symbol: str
    rows: Real

    @cached_property
    def acts(self) -> Any:
        return plain(self.rows) > 0

    @cached_property
    def peak(self) -> Real:
        return step(self.symbol, along(self.rows), "kN", title="The largest along the member")

    @cached_property
    def cases(self) -> Any:
        return plain(self.peak) > 0

    @cached_property
    def members(self) -> Any:
        return self.cases.any(axis=0)

    @cached_property
    def _anywhere(self) -> bool:
        return bool(self.members.any())

    def __bool__(self) -> bool:
        return self._anywhere


@per_batch
def compression(batch: Batch) -> Axial:
    return Axial("P", step("P", np.maximum(-plain(batch.N), 0), "kN", title="Compression"))


@per_batch
def tension(batch: Batch) -> Axial:
    return Axial("T", step("T", np.maximum(plain(batch.N), 0), "kN", title="Tension"))


@dataclass(frozen=True, eq=False)
class Plane(Axial):
    """Bending about one principal axis. `rows` are the sizes of its moments."""

    name: Literal["z", "y", "u", "v"]
    axis: Axis
    other: Axis
    major: bool

    @cached_property
    def peak(self) -> Real:
        return step(self.symbol, along(self.rows), "kNm", title="The largest along the member")

    __hash__ = object.__hash__
    __eq__ = object.__eq__


@per_batch
def planes(batch: Batch) -> tuple[Plane, Plane]:
    """z and y; or u and v, for a section whose principal axes are inclined."""
    section = batch.section
    Mz, My = np.abs(batch.Mz), np.abs(batch.My)
    first: Literal["z", "u"] = "u" if section.Izy else "z"
    second: Literal["y", "v"] = "v" if section.Izy else "y"
    if section.Izy and not on_principal_axes(batch):
        angle = math.radians(section.alpha)
        cos, sin = given("cosα", abs(math.cos(angle))), given("sinα", abs(math.sin(angle)))
        batch.assume(
            "Its moments are resolved onto the principal axes, in the sense that adds on both",
            plain(Mz) + plain(My) > 0,
        )
        Mz, My = Mz * cos + My * sin, Mz * sin + My * cos
    if section.Izy:
        Mz = step("Mu", Mz, "kNm", title="About the major principal axis")
        My = step("Mv", My, "kNm", title="About the minor principal axis")
    major, minor = section.about(first), section.about(second)
    return (
        Plane(f"M{first}", Mz, first, major, minor, True),
        Plane(f"M{second}", My, second, minor, major, False),
    )


def on_principal_axes(batch: Batch) -> bool:
    return bool(batch.section.shape == "angle" and batch.get("axes") == "principal")
