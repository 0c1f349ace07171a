"""Searching a series for the lightest section that passes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import numpy as np

from .._base.types import Array
from .._checking.dispatch import Dispatcher
from .._checking.trials import Trial
from .._model.settings import Settings
from .._results.member import MemberResult
from .._sections import Section
from .._sections.built_up import with_part
from .._sections.library import Library

Group: TypeAlias = list[int]
"""Members, by position, that are to have one section."""
Family: TypeAlias = tuple[tuple[Section, ...], list[Group]]


class Found(NamedTuple):
    """A group's section and its results in it; or none, and perhaps why the trials were `stuck`."""

    section: Section | None
    results: Sequence[MemberResult] = ()
    stuck: str = ""
    stuck_on: Section | None = None
    """The lightest that did not fail, whose `results` these then are."""


def families(
    members: Sequence[MemberResult], groups: Sequence[Group], any_series: bool
) -> dict[tuple[Section, ...], list[Group]]:
    """The groups, under sections that stand for all those with the same candidates."""
    alike: dict[object, Section] = {}
    standing: dict[Section, Section] = {}
    found: dict[tuple[Section, ...], list[Group]] = {}
    for group in groups:
        profiles = [profile for index in group if (profile := members[index].profile)]
        for profile in profiles:
            if profile not in standing:
                key = any_series or profile.series, _layout(profile), repr(profile.parameters)
                standing[profile] = alike.setdefault(key, replace(profile, name="the present one"))
        found.setdefault(tuple(dict.fromkeys(map(standing.__getitem__, profiles))), []).append(
            group
        )
    return found


def _layout(section: Section) -> object:
    """How it is built up from its part, if it has one."""
    own = section.definition
    if "part" not in own:
        return None
    kept = {key: own[key] for key in own if key not in ("part", own.get("optimum_of"))}
    return own["part"].shape, repr(sorted((k, getattr(v, "name", v)) for k, v in kept.items()))


def candidates(own: Sequence[Section], allowed: list[Section], library: Library) -> list[Section]:
    """Lightest first."""
    found = {} if own else {section.name: section for section in allowed}
    for section in own:
        for candidate in _like(section, allowed, library):
            found.setdefault(candidate.name, candidate)
    return sorted(
        found.values(), key=lambda section: (round(section.A, 3), section.D, section.name)
    )


def _like(section: Section, allowed: list[Section], library: Library) -> Iterator[Section]:
    """Sections that could stand in for this one. A built-up one keeps its layout."""
    if not allowed and section.series:
        try:
            allowed = library.series(section.series)
        except LookupError:
            return
    for candidate in allowed:
        if "part" not in section.definition:
            yield (
                replace(candidate, parameters=section.parameters)
                if section.parameters
                else candidate
            )
        elif rebuilt := with_part(section, candidate):
            yield rebuilt


def ceiling(settings: Settings, target: float | None = None) -> float | None:
    """The greatest ratio that could pass; None where an action may go unchecked."""
    return None if settings.disable else target or settings.limit


class Search:
    """With a `ceiling` on the ratio, a section that would yield beyond it is not tried."""

    def __init__(
        self,
        members: Sequence[MemberResult],
        dispatcher: Dispatcher,
        accepts: Callable[[MemberResult], bool],
        ceiling: float | None,
    ) -> None:
        self._members, self._dispatcher = members, dispatcher
        self._accepts, self._ceiling = accepts, ceiling

    def lightest(self, groups: Sequence[Group], sections: Sequence[Section]) -> list[Found]:
        """Try each section in turn on the groups that still have none."""
        found = [Found(None)] * len(groups)
        if not groups or not sections:
            return found
        needs = self._needs(groups, min(sections, key=attrgetter("t_max")))
        waiting = np.ones(len(groups), bool)

        def open_to(section: Section) -> list[int]:
            strong = waiting.any() and (needs <= _strengths(section)).all(axis=1)
            numbers: list[int] = np.flatnonzero(waiting & strong).tolist()
            return numbers

        for section in sections:
            if picked := open_to(section):
                out = self._dispatcher.ruled_out([i for n in picked for i in groups[n]], section)
                left = [number for number in picked if out.isdisjoint(groups[number])]
                for number, results in self._tried(groups, left, section):
                    if all(map(self._accepts, results)):
                        found[number], waiting[number] = Found(section, results), False
        # Of those that have none, a section that was ruled out may only be waiting on an answer.
        for section in sections:
            for number, results in self._tried(groups, open_to(section), section):
                reasons = [text for one in results for text in one.reasons]
                if reasons and all(one.status != "fail" for one in results):
                    found[number], waiting[number] = (
                        Found(None, results, reasons[0], section),
                        False,
                    )
        return found

    def _tried(
        self, groups: Sequence[Group], numbers: list[int], section: Section
    ) -> list[tuple[int, list[MemberResult]]]:
        indices = [index for number in numbers for index in groups[number]]
        results = iter(self._dispatcher.check(indices, section) if indices else ())
        return [(number, [next(results) for _ in groups[number]]) for number in numbers]

    def _needs(self, groups: Sequence[Group], thinnest: Section) -> Array:
        """For each group, the least A, Zpz and Zpy that its forces would not take past yield."""
        needs = {index: np.zeros(3) for group in groups for index in group}
        trials = [Trial(index, self._members[index].member) for index in needs]
        for lot in self._dispatcher.lots.of(trials, thinnest) if self._ceiling else ():
            for trial in lot.trials:
                result = self._members[trial.place]
                if not (lot.kind and result.profile and self._ceiling):
                    continue
                compression, tension, major, minor, *_ = result.forces.values()
                axial = 0 if lot.kind.parameters.get("tension_only") else max(compression, tension)
                own = np.array([axial * 1e3, major * 1e6, minor * 1e6]) / lot.kind.steel.fy
                # A firm's code may pass over an action, and then it bounds nothing.
                if (own / _strengths(result.profile)).max() <= (result.utilisation or 0):
                    needs[trial.place] = own / self._ceiling
        return np.array([np.max([needs[index] for index in group], axis=0) for group in groups])


def _strengths(section: Section) -> tuple[float, float, float]:
    return section.A, section.Zpz, section.Zpy
