"""What these programs share: y is the major axis, and results are section forces."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck import Forces, Input, InputError, LoadCase, Member, Source, Unread, unit_factor
from steelcheck.style import listed

from .._shared.tables import Column, Table, cut_members, key, set_material
from .floors import Point
from .leftovers import note_columns

_OURS = ("N", "Vz", "Vy", "T", "Mz", "My")
_DESCRIBING = ("Section", "Length", "Material", "Grade")


class Dialect(NamedTuple):
    """A program's headings for axial force, shears y and z, torsion, and moments y and z.

    `reversed` are those whose sign is opposite to ours. `units`, of force and of moment, apply
    where a heading gives none.
    """

    headings: tuple[str, str, str, str, str, str]
    reversed: tuple[str, ...] = ()
    units: tuple[str, str] = ("", "")

    def values(self, table: Table) -> dict[str, NDArray[Any]]:
        values = {}
        for place, (name, heading) in enumerate(zip(_OURS, self.headings, strict=True)):
            kind = place // 3
            numbers = table.numbers(table.find(heading), ("kN", "kNm")[kind], self.units[kind])
            values[name] = 0 - numbers if heading in self.reversed else numbers
        return values

    @property
    def keys(self) -> list[str]:
        return list(map(key, self.headings))

    def convention(self, program: str, table: Table) -> str:
        units: dict[str, list[str]] = {"kN": [], "kNm": []}
        for place, heading in enumerate(self.headings):
            if column := table.find(heading):
                units[("kN", "kNm")[place // 3]].append(column.unit or self.units[place // 3])
        positive = "compression" if self.headings[0] in self.reversed else "tension"
        return convention(program, units, positive, self.headings[4])


@dataclass
class Rows:
    """The force rows of several tables."""

    _frames: list[pl.DataFrame] = field(default_factory=list)

    def add(
        self,
        member: pl.Series,
        case: pl.Series,
        station: Any,
        values: Mapping[str, Any],
        envelope: Any = False,
        side: Any = 0,
    ) -> None:
        """`side` orders the rows at one station, as on the two sides of a point load."""
        columns = {"station": station, "envelope": envelope, "side": side, **values}
        filled = {
            name: np.broadcast_to(np.asarray(v, float), len(member)) for name, v in columns.items()
        }
        self._frames.append(pl.DataFrame({"member": member, "case": case, **filled}))

    def frame(self) -> pl.DataFrame:
        return pl.concat(self._frames, how="diagonal")

    def forces(self, fractional: bool = False) -> Forces | None:
        if not any(map(len, self._frames)):
            return None
        rows = self.frame()
        # Members and cases keep their order of appearance.
        first = pl.col("index").min().over("member", "case")
        rows = rows.with_row_index().sort(first, "station", "side", "index").drop("side", "index")
        columns: dict[str, Any] = rows.to_dict()
        return Forces.from_columns(**columns, fractional=fractional)


def positions(table: Table, column: Column, unit: str = "") -> NDArray[Any]:
    """Distances along the members, of which none may be blank."""
    station = table.numbers(column, "m", unit)
    if (blank := np.isnan(station)).any():
        raise table.error("the cell is blank. Export the table again.", int(blank.argmax()), column)
    return station


def without_captions(table: Table) -> Table:
    """The rows that have more than a title in them."""
    filled = pl.sum_horizontal(pl.col(pl.String).is_not_null())
    return table.filter(table.cells.select(filled > 1).to_series())


def describe(
    members: dict[str, Member], table: Table, ids: pl.Series, *section: str, unit: str = "m"
) -> None:
    """Add the members of a force table, with any section, length and material beside them."""
    column = table.find("Length")
    rows = pl.DataFrame(
        {
            "id": ids,
            "section": table.texts(table.find(*section, "Section")),
            "material": table.texts(table.find("Material", "Grade")),
            "length": pl.Series(table.numbers(column, "m", unit), nan_to_null=True),
        }
    ).group_by("id", maintain_order=True)
    for name, profile, material, length in rows.agg(pl.all().drop_nulls().first()).iter_rows():
        member = members.setdefault(name, Member(name))
        if profile:
            member.parameters["section"] = profile_name(profile)
        if material:
            set_material(member, material)
        if length:
            place = f"{table.file.path}, member {name}"
            member.parameters |= table.file.parameters.parse("length", length / 1e3, place)


def account_for_columns(
    table: Table, dialect: Dialect, ids: pl.Series, members: dict[str, Member], *own: str
) -> list[str]:
    """Columns besides the dialect's and its `own` are unread. Warns of forces that it lacks."""
    note_columns(table, (*dialect.headings, *_DESCRIBING, *own), ids, members)
    absent = [heading for heading in dialect.headings if not table.find(heading)]
    # The members' reasons name them by our axes. A table of truss forces has none of them.
    if 0 < len(absent) < len(dialect.headings):
        return [
            f"In its own axes, the table lacks {', '.join(absent)}: export them, or for a plane "
            "frame or a truss add them as columns of 0, with their units"
        ]
    return []


def convention(program: str, units: Mapping[str, Iterable[str]], positive: str, major: str) -> str:
    """`units` are those that were read, by what they are like."""
    stated = [
        f"{what} in {' and '.join(own)}"
        for what, like in (("forces", "kN"), ("moments", "kNm"))
        if (own := dict.fromkeys(filter(None, units.get(like, ()))))
    ]
    return f"{program}: " + ", ".join(
        [*stated, f"{positive} positive", f"{major} the major moment"]
    )


def is_left_out(case: LoadCase, file: Input) -> bool:
    """Whether the check will certainly pass over it, so that gaps in its rows do no harm."""
    if file.names_case("skip", case.name):
        return True
    if "use" in file.settings.table("cases"):
        return not file.names_case("use", case.name)
    return bool(case.set_aside) or (case.kind == "service" and file.code.factored)


def note_one_side(
    members: Mapping[str, Member], halves: Iterable[tuple[str, str]], sides: str
) -> None:
    """`halves` are pairs of a member and an envelope."""
    cases: dict[str, list[str]] = {}
    for name, case in halves:
        cases.setdefault(name, []).append(case)
    for name, own in cases.items():
        members[name].reasons.append(
            f"It has only one side of the envelope {listed(own)}: export both {sides}"
        )


def give(member: Member, file: Input, name: str, value: float, unit: str = "") -> None:
    if parameter := file.parameters.find(name):
        try:
            member.parameters[parameter.name] = parameter.parse(value, unit)
        except ValueError as error:
            text = f"In the export, {error}: give {name} in the settings"
            member.unread += (Unread(name, text, (name,)),)


def force_and_length(text: str, file: Input, origin: str) -> tuple[str, str]:
    force, length, *_ = [*re.split(r"[\s,;-]+", text.strip('" ')), ""]
    try:
        unit_factor(force, "kN")
        unit_factor(length, "m")
    except ValueError:
        raise file.error(
            f"{origin} is '{text}'. Give a force and a length, such as \"kN, m\"."
        ) from None
    return force, length


def note_cut(members: dict[str, Member], forces: Forces | None) -> None:
    """For a table that lists every member in every case."""
    if forces is None:
        return
    pairs = np.unique(forces.member.astype(np.int64) << 32 | forces.case)
    for index in cut_members(np.bincount(pairs >> 32)):
        members[forces.member_ids[index]].reasons.append(
            "It has fewer cases than the members before it, as if the table were cut short: "
            "export it again"
        )


def mark_imported(source: Source, file: Input, unsigned: Collection[str] = ()) -> None:
    """Say what the model gave, and that a positive Mz compresses the top of all but `unsigned`."""

    @cache
    def has_known_top(name: str) -> bool:
        """The programs do not all draw an angle, or a catalogue's tee, the same way up."""
        with suppress(LookupError, InputError):
            section = source.sections.get(name) or file.find_section(name)
            shape = section.definition.get("part", section).shape
            return shape != "angle" and (shape != "tee" or name in source.sections)
        return False

    ruled = {r.parameters["section"] for r in file.settings.rules if "section" in r.parameters}
    knows_sign = source.forces is not None and file.parameters.find("sagging")
    for member in source.members:
        if knows_sign and not member.skipped and member.id not in unsigned:
            names = [own] if (own := member.parameters.get("section")) else ruled
            if names and all(map(has_known_top, names)):
                member.parameters["sagging"] = "positive"
        member.imported = frozenset(member.parameters)


def note_partial_fixity(members: Iterable[Member], joints: Collection[Point | None]) -> None:
    """Taken as hinges, such joints would hide that the columns there belong to a moment frame."""
    unread = Unread(
        "partial fixity",
        "A partly fixed joint at its end was taken as a hinge: give sway = false, or ky and kz",
        ("sway", "sway_y", "sway_z", "ky", "kz", "ends"),
    )
    for member in members if joints else ():
        rise = abs(member.end[2] - member.start[2]) if member.start and member.end else 0
        if rise > 0.9 * (member.span or 0) and (member.start in joints or member.end in joints):
            member.unread += (unread,)


def profile_name(text: str) -> str:
    """The profile in SCIA's "CS1 - ISMB300"."""
    return " ".join(text.split()).split(" - ", 1)[-1]
