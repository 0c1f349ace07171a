"""The lightest section that passes, for each member or group."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.cores import shared_out
from .._base.errors import InputError
from .._checking.dispatch import Dispatcher
from .._results.member import MemberResult, Suggestion
from .._results.results import Results
from .job import Progress
from .search import Family, Found, Group, Search, candidates, ceiling, families

REANALYSE = (
    "Analyse the model again with the suggested sections: stiffness and weight change forces"
)
_KEPT_STIFF = (
    "Beams that hold up swaying columns were kept at least as stiff: if the frame is braced, "
    "set sway = false"
)


def suggest(
    results: Results,
    dispatcher: Dispatcher,
    series: Sequence[str],
    target: float | None,
    max_depth: float | None,
    progress: Progress,
) -> None:
    """Fill in each member's suggestion, which passes on every answer to its doubts."""
    if target is not None and not 0 < target <= 1:
        raise InputError(f"The target ratio is {target:g}. Give one above 0, up to 1.")
    if max_depth is not None and not max_depth >= 10:
        raise InputError(f"The depth limit is {max_depth:g} mm. Give it in mm.")
    library = dispatcher.lots.library
    try:
        allowed = [item for name in series for item in library.series(name)]
    except LookupError as error:
        raise InputError(error.args[0]) from None

    # A more flexible beam would lengthen the columns that were sized beside it.
    restraints = dispatcher.trials.restraints
    stiffeners = restraints.stiffeners() if restraints else set()
    least = {one.id: one.profile.Iz for one in results if one.profile and one.id in stiffeners}

    def accepts(result: MemberResult) -> bool:
        if result.profile and result.profile.Iz < least.get(result.id, 0):
            return False
        return result.status == "pass" and (target is None or (result.utilisation or 0) <= target)

    members, done = results.members, 0
    search = Search(members, dispatcher, accepts, ceiling(results.settings, target))

    def size(family: Family) -> dict[int, Suggestion]:
        own, groups = family
        found = candidates(own, allowed, library)
        shallow = [section for section in found if max_depth is None or section.D <= max_depth]
        if shallow:
            otherwise = "No section of the allowed series passes"
        elif found:
            otherwise = "No section of the allowed series is shallow enough: ease --max-depth"
        elif series:
            otherwise = "No section of --series fits its built-up layout: add its part's series"
        else:
            otherwise = "It has no rolled section to take a series from: name one with --series"
        return {
            index: _suggestion(best, number, otherwise)
            for group, best in zip(groups, search.lightest(groups, shallow), strict=True)
            for number, index in enumerate(group)
        }

    each = list(families(members, _groups(members), bool(series)).items())
    for _, suggestions in shared_out(size, each, dispatcher.cores):
        for index, suggestion in suggestions.items():
            members[index].suggestion = suggestion
        done += len(suggestions)
        progress("Sizing members", done, len(results))
    results.warnings += [REANALYSE, *[_KEPT_STIFF] * bool(least)]


def _groups(members: Sequence[MemberResult]) -> list[Group]:
    """Those that can be sized. The others are told why not."""
    groups: dict[object, Group] = {}
    for index, result in enumerate(members):
        if result.status == "skipped":
            result.suggestion = Suggestion(None, note="Skipped")
        else:
            groups.setdefault(result.member.parameters.get("group") or index, []).append(index)
    free = []
    for group in groups.values():
        own = [members[index] for index in group]
        if obstacle := _obstacle(own):
            for result in own:
                result.suggestion = Suggestion(None, note=obstacle)
        else:
            free.append(group)
    return free


def _obstacle(group: Sequence[MemberResult]) -> str:
    """What the input itself lacks, no section can supply."""
    if fixed := [one.id for one in group if "net_area" in one.member.parameters]:
        return f"The net_area of {fixed[0]} fits only its own section: give holes"
    if lacking := [one for one in group if one.member.reasons or not one.length_m]:
        return f"{lacking[0].id} is incomplete: {lacking[0].reasons[0]}"
    return ""


def _suggestion(best: Found, number: int, otherwise: str) -> Suggestion:
    if not best.section:
        return Suggestion(None, note=f"Incomplete: {best.stuck}" if best.stuck else otherwise)
    trial, notes = best.results[number], "; ".join(best.section.notes)
    return Suggestion(best.section.name, trial.utilisation, trial.mass_kg, notes)
