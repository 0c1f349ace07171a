"""What would make a failing member pass. It is worked out only for sheets."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from .._base.cores import shared_out
from .._checking.dispatch import Dispatcher
from .._checking.sheets import Fields, SheetMaker
from .._model.settings import Settings
from .._results.member import MemberResult
from .._results.sheet import Sheet
from .._results.style import ratio_text
from .._sections import Section
from .search import Group, Search, candidates, ceiling, families

# A trial costs little more for many members than for one, and a report wants the worst ones.
_AT_ONCE = 250
_SHEETS_PER_CORE = 5
_STEP, _LEAST_STEPS = 100.0, 3
_FLANGES = ("llt_top", "llt_bottom")


class Remedies:
    def __init__(
        self,
        members: Sequence[MemberResult],
        dispatcher: Dispatcher,
        settings: Settings,
        maker: SheetMaker,
    ) -> None:
        self._members, self._dispatcher = list(members), dispatcher
        self._settings, self._maker = settings, maker
        self._found: dict[int, list[str]] = {}

    def sheets(self, results: Mapping[int, MemberResult]) -> dict[int, Sheet]:
        failing = [index for index, result in results.items() if result.status == "fail"]
        wanted = [index for index in failing if index not in self._found]
        if wanted and self._found:
            # The first may be the only one that is wanted; a second call is likely one of many.
            wanted = list(dict.fromkeys(wanted + self._worst_others(wanted[0])))
        each = families(self._members, [[index] for index in wanted], False).items()
        tasks: list[Callable[[], Fields]] = [partial(self._work_out, *family) for family in each]
        tasks += self._maker.tasks(results)
        cores = min(self._dispatcher.cores, len(results) // _SHEETS_PER_CORE)
        fields: Fields = {}
        for _, found in shared_out(lambda task: task(), tasks, cores):
            for index, own in found.items():
                fields.setdefault(index, {}).update(own)
        self._found |= {index: fields[index].pop("remedies") for index in wanted}
        for index in failing:
            fields[index]["remedies"] = list(self._found[index])
        return {index: Sheet(result, **fields[index]) for index, result in results.items()}

    def _worst_others(self, index: int) -> list[int]:
        failing = [
            other
            for other, result in enumerate(self._members)
            if result.status == "fail" and other != index and other not in self._found
        ]
        return sorted(failing, key=lambda i: -(self._members[i].utilisation or 0))[:_AT_ONCE]

    def _work_out(self, own: Sequence[Section], groups: list[Group]) -> Fields:
        found: dict[int, list[str]] = {index: [] for (index,) in groups}
        waiting: set[int] = set()
        sections = candidates(own, [], self._dispatcher.lots.library)
        search = Search(self._members, self._dispatcher, _holds, ceiling(self._settings))
        for (index,), best in zip(groups, search.lightest(groups, sections), strict=True):
            # Nothing may pass on both answers to a doubt, as for a column that might sway.
            if best.stuck_on and _holds_if_answered(best.results[0]):
                waiting.add(index)
            if section := best.stuck_on if index in waiting else best.section:
                found[index].append(
                    f"{section.name}, the lightest of its series that would do, "
                    f"gives {_ratio(best.results[0])}"
                )
            elif sections and not best.stuck:
                found[index].append("No section of its series would do")
        for index, text in self._lengths(list(found), waiting).items():
            found[index].append(text)
        return {index: {"remedies": texts} for index, texts in found.items()}

    def _lengths(self, indices: list[int], waiting: set[int]) -> dict[int, str]:
        """Restraints sideways if they are enough, or else both ways, at the greatest spacing.

        Those `waiting` need pass only on the kinder answers to their doubts.
        """
        lengths: dict[int, dict[str, float]] = {}
        passed: dict[int, tuple[int, MemberResult]] = {}

        def attempt(steps: dict[int, int]) -> set[int]:
            changes = [_shortened(lengths[index], count) for index, count in steps.items()]
            results = self._dispatcher.check(list(steps), parameters=changes)
            good = {
                i: (steps[i], r)
                for i, r in zip(steps, results, strict=True)
                if (_holds_if_answered if i in waiting else _holds)(r)
            }
            passed.update(good)
            return set(good)

        for both_ways in (False, True):
            probed = {}
            for index in indices:
                own = _unrestrained(self._members[index], both_ways)
                if (
                    index not in passed
                    and own != lengths.get(index)
                    and _shortened(own, _LEAST_STEPS)
                ):
                    lengths[index], probed[index] = own, _LEAST_STEPS
            attempt(probed)
        failing = {index: math.ceil(max(lengths[index].values()) / _STEP) for index in passed}
        while middle := {
            index: (passed[index][0] + high) // 2
            for index, high in failing.items()
            if high - passed[index][0] > 1
        }:
            good = attempt(middle)
            failing |= {index: count for index, count in middle.items() if index not in good}
        return {
            index: f"An unrestrained length of at most {count * _STEP / 1e3:.1f} m "
            f"({', '.join(_shortened(lengths[index], count))}) gives {_ratio(result)}"
            for index, (count, result) in passed.items()
        }


def _unrestrained(result: MemberResult, both_ways: bool) -> dict[str, float]:
    """The lengths that could bear on it, by the names of their parameters."""
    profile, forces = result.profile, result.forces
    given = {**(profile.parameters if profile else {}), **result.member.parameters}
    length = given.get("length", 0.0)
    lengths = {}
    is_bent = forces["major_moment_kNm"] > 0
    if forces["compression_kN"] > 0 or not is_bent or both_ways:
        every_axis = both_ways or bool(profile and profile.Izy)
        lengths = {name: given.get(name, length) for name in ("ly", "lz")[: 1 + every_axis]}
        lengths |= {"lv": given["lv"]} if "lv" in given else {}
    if is_bent:
        lengths |= {name: given.get(name, given.get("llt", length)) for name in _FLANGES}
    return lengths


def _shortened(lengths: dict[str, float], steps: int) -> dict[str, float]:
    names = [name for name, length in lengths.items() if length > steps * _STEP]
    if set(_FLANGES) <= set(names):
        names = [*(name for name in names if name not in _FLANGES), "llt"]
    return dict.fromkeys(names, steps * _STEP)


def _holds(result: MemberResult) -> bool:
    """Whether it passes, but for what its input lacks."""
    return result.status != "fail" and set(result.reasons) <= set(result.member.reasons)


def _holds_if_answered(result: MemberResult) -> bool:
    added = set(result.reasons) - set(result.member.reasons)
    return result.status != "fail" and len(added) <= len(result.questions)


def _ratio(result: MemberResult) -> str:
    lacking = ", though the member stays incomplete" if result.reasons else ""
    if result.questions:
        lacking = " on the kinder answer to a question that you will then be asked"
    return ratio_text(result.utilisation or 0.0) + lacking
