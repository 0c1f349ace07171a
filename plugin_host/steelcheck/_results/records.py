"""Results as the plain records of the JSON file, and as the columns of a table."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np

from .member import MemberResult
from .questions import Question

_OF_CHECK = ("clause", "case", "station_m", "demand", "capacity", "unit")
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
    def each(name: str) -> list[Any]:
        return list(map(attrgetter(name), members))

    def spread(records: Sequence[dict[str, Any]]) -> dict[str, list[Any]]:
        names = dict.fromkeys(name for own in dict.fromkeys(map(tuple, records)) for name in own)
        return {name: [record.get(name) for record in records] for name in names}

    columns = {n: each(n) for n in ("id", "section", "length_m", "status", "utilisation")}
    columns["governing"], checks = each("governing"), each("governing_check")
    columns |= {name: [own and getattr(own, name) for own in checks] for name in _OF_CHECK}
    figures = {n: columns[n] for n in _FIGURES} | spread(each("forces"))
    figures["mass_kg"] = each("mass_kg")
    columns |= {name: _all_rounded(own) for name, own in figures.items()}
    columns |= spread(list(map(_suggested, members)))
    joined = cache("; ".join)
    for name in ("reasons", "assumptions", "questions"):
        columns[name] = list(map(joined, map(tuple, each(name))))
    if any(programs := each("member.program")):
        columns["program_ratio"] = [own and own.ratio for own in programs]
        columns["program_status"] = [own and own.status for own in programs]
    return columns


def _all_rounded(values: list[float | None]) -> list[float | None]:
    """`_rounded` of each, in a fraction of the time."""
    with np.errstate(all="ignore"):
        scaled = np.array(values, float) * 1e4
        nearest = np.rint(scaled)
        sure = (np.abs(scaled - nearest) < 0.49) & (np.abs(scaled) < 1e12)
    found: list[float | None] = (nearest / 1e4).tolist()
    for index in np.flatnonzero(~sure).tolist():
        found[index] = _rounded(values[index])
    return found
