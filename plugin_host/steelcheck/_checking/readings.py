"""Checking both answers to each doubt, at little more than the cost of one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TypeAlias

from .._model.doubts import Answer, Doubt
from .assess import SPAN_LOAD
from .statuses import Tried

Reading: TypeAlias = tuple[bool, ...]
"""For each of a member's doubts, whether it has the answer called adverse."""

# Each doubt without an order doubles the work; any beyond these are tried together.
_MOST_UNORDERED = 4
_SAME_RATIO = 5e-4


@dataclass(slots=True)
class Inquiry:
    """One member's doubts, and what each reading that was tried gave."""

    place: int
    doubts: tuple[Doubt, ...]
    tried: dict[Reading, Tried] = field(default_factory=dict)
    worst: Reading = ()
    shown: Reading = ()
    asked: list[tuple[int, Reading]] = field(default_factory=list)
    """The doubts that its verdict turns on, each with a reading that shows its other answer."""

    def answers(self, reading: Reading) -> list[Answer]:
        if not reading:
            return []
        pairs = zip(self.doubts, reading, strict=True)
        return [doubt.adverse if adverse else doubt.favourable for doubt, adverse in pairs]

    def readings(self, adverse: bool) -> list[Reading]:
        """With the ordered doubts one way, and the others every way."""
        if not self.doubts:
            return [()]
        loose = [index for index, doubt in enumerate(self.doubts) if not doubt.ordered]
        if not loose:
            return [(adverse,) * len(self.doubts)]
        slot = {index: min(rank, _MOST_UNORDERED - 1) for rank, index in enumerate(loose)}
        return [
            tuple(ways[slot[i]] if i in slot else adverse for i in range(len(self.doubts)))
            for ways in product((False, True), repeat=min(len(loose), _MOST_UNORDERED))
        ]

    def severity(self, reading: Reading) -> tuple[bool, int, float]:
        return self.tried[reading].severity


Attempt: TypeAlias = Callable[[Sequence[tuple[Inquiry, Reading]]], list[Tried]]


def inquire(inquiries: Sequence[Inquiry], attempt: Attempt, explain: bool) -> None:
    """Fill in each. Without `explain`, a member in between waits on all its doubts."""

    def run(wanted: Iterable[tuple[Inquiry, Reading]]) -> None:
        new = {(id(one), r): (one, r) for one, r in wanted if r not in one.tried}
        for (one, reading), tried in zip(new.values(), attempt(list(new.values())), strict=True):
            one.tried[reading] = tried

    run((one, reading) for one in inquiries for reading in one.readings(True))
    raised = [one for one in inquiries if _take_raised(one)]
    run((one, reading) for one in raised for reading in one.readings(True))
    troubled = []
    for one in inquiries:
        if one.doubts:
            # Where every doubt has an order, there is only one.
            worst, *others = one.tried
            one.shown = one.worst = max(one.readings(True), key=one.severity) if others else worst
            if (tried := one.tried[one.worst]).gaps or tried.finding.failed:
                troubled.append(one)

    run((one, reading) for one in troubled for reading in one.readings(False))
    between = []
    for one in troubled:
        best = min(one.readings(False), key=one.severity)
        kind, harsh = one.tried[best], one.tried[one.worst]
        if kind.finding.failed:
            one.shown = best
        elif harsh.finding.failed or harsh.gaps - kind.gaps:
            one.shown = best
            one.asked = [(i, one.worst) for i, way in enumerate(best) if way != one.worst[i]]
            between += [one] * (explain and len(one.asked) > 1)

    run(
        (one, _flipped(reading, index))
        for one in between
        for index, _ in one.asked
        for reading in (one.shown, one.worst)
    )
    decisive = {one.doubts[one.asked[0][0]].id for one in troubled if len(one.asked) == 1}
    for one in between:
        one.asked = list(_that_matter(one)) or one.asked
        turning = [index for index, _ in one.asked if _turns_the_verdict(one, index)]
        decisive.update(one.doubts[index].id for index in turning or dict(one.asked))
    for one in between:
        one.asked = [pair for pair in one.asked if one.doubts[pair[0]].id in decisive]


def _take_raised(one: Inquiry) -> bool:
    """Add the doubts that its checks raised. True if it must be tried again for them."""
    raised = {}
    for tried in one.tried.values():
        for doubt in tried.finding.doubts:
            raised[doubt.id] = doubt
    for doubt in one.doubts:
        raised.pop(doubt.id, None)
    if not raised:
        return False
    one.doubts += tuple(raised.values())
    # The bound is what was checked already. A firm's check may not have taken its own worse answer.
    only_span = raised.keys() == {SPAN_LOAD.id}
    one.tried = {(*reading, True): tried for reading, tried in one.tried.items() if only_span}
    return not only_span


def _flipped(reading: Reading, index: int) -> Reading:
    return (*reading[:index], not reading[index], *reading[index + 1 :])


def _turns_the_verdict(one: Inquiry, index: int) -> bool:
    """Whether this doubt alone can fail the member, or alone can save it."""
    return any(
        one.severity(reading)[:2] != one.severity(_flipped(reading, index))[:2]
        for reading in (one.shown, one.worst)
    )


def _that_matter(one: Inquiry) -> Iterable[tuple[int, Reading]]:
    def differ(first: Reading, second: Reading) -> bool:
        a, b = one.severity(first), one.severity(second)
        return a[:2] != b[:2] or abs(a[2] - b[2]) > _SAME_RATIO

    for index, _ in one.asked:
        alone = _flipped(one.shown, index)
        # Where it takes several adverse answers to fail the member, show the ratio that fails.
        together = one.severity(alone)[:2] == one.severity(one.shown)[:2]
        if together and _turns_the_verdict(one, index):
            yield index, one.worst
        elif differ(one.shown, alone):
            yield index, alone
        elif differ(one.worst, _flipped(one.worst, index)):
            yield index, one.worst
