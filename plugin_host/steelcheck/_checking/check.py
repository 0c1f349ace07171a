"""A check, and what it finds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .._base.types import Real
from .batch import Batch

Action: TypeAlias = Literal[
    "compression", "tension", "Vy", "Vz", "T", "My", "Mz", "compression+bending", "tension+bending"
]


@dataclass(frozen=True)
class Outcome:
    """A demand set against a capacity, in N and mm, on the rows picked by `where`.

    `unit` is how both are shown. A `limit`, such as slenderness, counts towards a member's
    utilisation only when exceeded. `shows` adds steps to the sheet that the ratio does not use;
    as a function, it is called only for a sheet.
    """

    demand: Real
    capacity: Real = 1.0
    unit: str = ""
    clause: str = ""
    title: str = ""
    where: Real = True
    limit: bool = False
    shows: Sequence[Real] | Callable[[], Sequence[Real]] = ()
    under: Batch | None = None
    """The batch whose rows these are, if it is one from `Batch.under`."""


@dataclass(frozen=True)
class Check:
    """A check. It `covers` its actions on each member to which one of its outcomes applies.

    `parameters` names those that it reads, and `codes` those it belongs to (all, when empty).
    Name "length" if it needs one: without it, the host then keeps only a result that fails
    however short the member is. Checks of one plugin and of its parts are listed by `rank`.
    """

    id: str
    title: str
    run: Callable[[Batch], Outcome | Iterable[Outcome] | None]
    covers: tuple[Action, ...] = ()
    parameters: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    rank: int = 0
    asked_by: tuple[str, ...] = ()
    """If any, it runs only on members that have one of these parameters."""
    many_slices: bool = False
    """Whether it may have the slices of many tapers in one batch, which is far quicker.

    Each number of the section is then an array per member that acts as a float. If the members
    differ on a comparison, or on `float()` of one, the check is run again on each group.
    """
