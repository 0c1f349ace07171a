"""What the checks found on the members of a lot."""

from __future__ import annotations

from dataclasses import dataclass, field
from operator import attrgetter

from .._model.doubts import Doubt
from .._results.member import CheckResult
from .._results.sheet import Curve, Working

_SEVERITY = attrgetter("severity")


@dataclass(slots=True)
class Finding:
    """What the checks found on one member. `workings` are kept only for a sheet."""

    checks: dict[str, CheckResult] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    workings: dict[str, list[Working]] = field(default_factory=dict)
    doubts: tuple[Doubt, ...] = ()
    curves: tuple[Curve, ...] = ()
    failed: bool = False

    def absorb(self, other: Finding) -> None:
        """Take in a later slice. Where the two are as bad, the earlier stands."""
        for name, check in other.checks.items():
            if (own := self.checks.get(name)) is None or _is_worse(check, own):
                self.checks[name] = check
                if name in other.workings:
                    self.workings[name] = other.workings[name]
        if other.assumptions != self.assumptions:
            # Once is enough for a note whose figures change from slice to slice.
            said = {text.partition(" [")[0] for text in self.assumptions}
            self.assumptions += [t for t in other.assumptions if t.partition(" [")[0] not in said]
        self.reasons += other.reasons
        self.doubts, self.curves = self.doubts + other.doubts, other.curves or self.curves
        self.failed |= other.failed

    @property
    def worst(self) -> CheckResult | None:
        return max(self.checks.values(), key=_SEVERITY, default=None)


def _is_worse(check: CheckResult, other: CheckResult) -> bool:
    if check.passed != other.passed:
        return other.passed
    return check.severity > other.severity + 1e-12
