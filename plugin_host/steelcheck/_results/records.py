"""Results as the plain records of the JSON file, and as the columns of a table."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import cache
from itertools import chain, repeat
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

import numpy as np

from .member import MemberResult
from .questions import Question

_OF_MEMBER = ("id", "section", "length_m", "status", "utilisation", "governing")
_LISTS = ("reasons", "assumptions", "questions")
_OTHERS = ("governing_check", "forces", "mass_kg", "suggestion", "member.program")
_OF_CHECK = ("clause", "case", "station_m", "demand", "capacity", "unit")
_NO_CHECK = SimpleNamespace(**dict.fromkeys(_OF_CHECK))
_FIGURES = ("length_m", "utilisation", "station_m", "demand", "capacity")


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)


def question_record(question: Question) -> dict[str, Any]:
    answers = [
        {"label": answer.label, "settings": answer.settings, "ratio": _rounded(answer.ratio)}
        for answer in question.answers
    ]
    return {
        "id": question.id,
        "text": question.text,
        "members": question.members,
        "answers": answers,
    }


def _heading(member: MemberResult) -> dict[str, Any]:
    return {
        "id": member.id,
        "section": member.section,
        "length_m": _rounded(member.length_m),
        "status": member.status,
        "utilisation": _rounded(member.utilisation),
        "governing": member.governing,
    }


def _suggested(member: MemberResult) -> dict[str, Any]:
    if member.suggestion is None:
        return {}
    return {
        "suggested": member.suggestion.section,
        "suggested_utilisation": _rounded(member.suggestion.utilisation),
        "suggested_mass_kg": _rounded(member.suggestion.mass_kg),
        "suggested_note": member.suggestion.note,
    }


def member_record(member: MemberResult) -> dict[str, Any]:
    return {
        **_heading(member),
        "mass_kg": _rounded(member.mass_kg),
        **_suggested(member),
        **({"program": asdict(program)} if (program := member.member.program) else {}),
        "forces": {name: round(value, 4) for name, value in member.forces.items()},
        "checks": [
            {
                "id": check.id,
                "title": check.title,
                "clause": check.clause,
                "utilisation": round(check.utilisation, 4),
                "demand": round(check.demand, 4),
                "capacity": round(check.capacity, 4),
                "unit": check.unit,
                "case": check.case,
                "station_m": round(check.station_m, 4),
                "limit": check.limit,
                "passed": check.passed,
            }
            for check in member.checks
        ],
        "assumptions": member.assumptions,
        "reasons": member.reasons,
    }


def columns_of(members: Sequence[MemberResult]) -> dict[str, list[Any]]:
    own = _spread(members, (*_OF_MEMBER, *_LISTS, *_OTHERS))
    columns = {name: own[name] for name in _OF_MEMBER}
    columns |= _spread([check or _NO_CHECK for check in own["governing_check"]], _OF_CHECK)
    figures = {name: columns[name] for name in _FIGURES} | _by_key(own["forces"])
    figures["mass_kg"] = own["mass_kg"]
    columns |= {name: _all_rounded(values) for name, values in figures.items()}
    if any(own["suggestion"]):
        columns |= _by_key(list(map(_suggested, members)))
    # Long notes repeat from member to member.
    joined = cache("; ".join)
    columns |= {name: list(map(joined, map(tuple, own[name]))) for name in _LISTS}
    if any(programs := own["member.program"]):
        columns["program_ratio"] = [theirs and theirs.ratio for theirs in programs]
        columns["program_status"] = [theirs and theirs.status for theirs in programs]
    return columns


def _spread(items: Sequence[object], names: Sequence[str]) -> dict[str, list[Any]]:
    return _transposed(map(attrgetter(*names), items), names)


def _transposed(rows: Iterable[Iterable[Any]], names: Sequence[str]) -> dict[str, list[Any]]:
    flat = list(chain.from_iterable(rows))
    return {name: flat[place :: len(names)] for place, name in enumerate(names)}


def _by_key(records: Sequence[dict[str, Any]]) -> dict[str, list[Any]]:
    keys, names = list(chain.from_iterable(records)), list(records[0] if records else ())
    if keys == names * len(records):
        return _transposed(map(dict.values, records), names)
    return {name: list(map(dict.get, records, repeat(name))) for name in dict.fromkeys(keys)}


def _all_rounded(values: list[float | None]) -> list[float | None]:
    """`_rounded` of each, in a fraction of the time."""
    with np.errstate(all="ignore"):
        scaled = np.fromiter(values, float, len(values)) * 1e4
        nearest = np.rint(scaled)
        sure = (np.abs(scaled - nearest) < 0.49) & (np.abs(scaled) < 1e12)
    found: list[float | None] = (nearest / 1e4).tolist()
    for index in np.flatnonzero(~sure).tolist():
        found[index] = _rounded(values[index])
    return found
