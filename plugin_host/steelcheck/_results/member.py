"""What was found of one member."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

from .._model.members import Member
from .._sections import Section

Status: TypeAlias = Literal["pass", "fail", "incomplete", "skipped"]
STATUSES: tuple[Status, ...] = ("pass", "fail", "incomplete", "skipped")


@dataclass(slots=True)
class CheckResult:
    """The worst row of one check. `demand` and `capacity` are in `unit`."""

    id: str
    title: str
    clause: str
    utilisation: float
    demand: float
    capacity: float
    unit: str
    case: str
    station_m: float
    limit: bool
    """Whether this is a limit, such as slenderness, and not a strength."""
    passed: bool

    @property
    def severity(self) -> float:
        """The order of importance: a limit that holds is negative, below every strength."""
        return self.utilisation - 2 * (self.limit and self.passed)


class Deferred(Protocol):
    """A member's checks, still in the columns of its batch."""

    @property
    def worst(self) -> CheckResult | None: ...

    @property
    def checks(self) -> Mapping[str, CheckResult]: ...


class _Deferring:
    """Most outputs of a large job read one check of each member, so the rest wait until asked."""

    __slots__ = ("_deferred",)
    _deferred: Deferred
    checks: list[CheckResult]

    def _defer(self, checks: Deferred) -> None:
        del self.checks
        self._deferred = checks

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name != "checks":
                raise AttributeError(f"'{type(self).__name__}' object has no attribute '{name}'")
            self.checks = checks = list(self._deferred.checks.values())
            del self._deferred
            return checks


@dataclass(slots=True)
class MemberResult(_Deferring):
    id: str
    section: str | None
    length_m: float | None
    status: Status
    utilisation: float | None
    governing: str | None
    forces: dict[str, float]
    checks: list[CheckResult]
    assumptions: list[str]
    reasons: list[str]
    member: Member = field(repr=False)
    """The member as read, with its end points and the elements that show it."""
    profile: Section | None = field(repr=False)
    suggestion: Suggestion | None = None
    """What `size` found; None in a plain check."""
    questions: tuple[str, ...] = ()
    """The ids of the questions that it waits on. Each has a reason that starts with its text."""

    @property
    def governing_check(self) -> CheckResult | None:
        try:
            checks: list[CheckResult] = object.__getattribute__(self, "checks")
        except AttributeError:
            if (worst := self._deferred.worst) and worst.id == self.governing:
                return worst
            checks = self.checks
        return next((check for check in checks if check.id == self.governing), None)

    @property
    def mass_kg(self) -> float | None:
        return self.profile.mass * self.length_m if self.profile and self.length_m else None


@dataclass(frozen=True)
class Suggestion:
    """The lightest section that passes, or None and a `note` of why there is none."""

    section: str | None
    utilisation: float | None = None
    mass_kg: float | None = None
    note: str = ""
