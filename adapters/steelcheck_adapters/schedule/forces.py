"""The force rows of a file's tables, in our axes and signs."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck import Answer, Doubt, Forces, Member
from steelcheck.words import measures

from .._shared.tables import Column, Table, key, section_forces
from .accounting import is_envelope
from .axial import Axial, Senses, read_axial
from .conventions import Stated
from .headings import FORCES
from .layout import Layout, Mapping
from .members import encode, renumbered
from .notation import Part
from .stations import at_start, stations

_MEANINGS = {"Mz": "major axis", "My": "minor axis", "T": "torsion"}
_SWAPPED = {"Vy": "Vz", "Vz": "Vy", "My": "Mz", "Mz": "My"}
_UNMAPPED = (
    "A force that is not mapped is unknown. If there is none, say so in [table.columns]: T = 0"
)
# In N. A smaller axial force says nothing about the sign convention.
_SIGNIFICANT = 100.0


class Rows(NamedTuple):
    """One table's rows. `member` and `case` are numbers among the names of the whole file."""

    member: NDArray[Any]
    case: NDArray[Any]
    station: NDArray[Any]
    values: dict[str, NDArray[Any]]
    envelope: NDArray[Any]
    fractional: bool | None
    """None if there are no stations."""


class ForceTables:
    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._cases: dict[str, int] = {}
        self.parts: list[Rows] = []
        self.warnings: list[str] = []
        self.conventions: list[str] = []
        self._unsure: dict[tuple[str, str, str], list[NDArray[Any]]] = {}
        self._axial_rows: list[tuple[NDArray[Any], NDArray[Any], NDArray[Any]]] = []
        self.reasons: list[str] = []
        """Why no member with these forces may pass."""

    def add(
        self,
        table: Table,
        layout: Layout,
        senses: Senses,
        said: Stated,
        step: Column | None,
        case: str,
    ) -> None:
        """Take in the rows that have a force. `case` names those that have no case."""
        given = [table.cells.get_column(str(c.index), default=None) for c in layout.force_columns]
        cells = [column for column in given if column is not None]
        if all(column.has_nulls() for column in cells):
            keep = np.zeros(len(table), bool)
            for column in cells:
                keep |= column.is_not_null().to_numpy()
            table, senses = table.filter(keep), senses.of(keep)
        if not len(table):
            return
        member = senses.member
        cases = self._case_numbers(table, layout, case)
        axial = self._axial(table, layout, senses, said)
        others = self._others(table, layout)
        ends = self._mapping.options.get("forces") == "end"
        station, fractional, warning, reason = stations(table, layout, member, cases, ends)
        self.warnings += filter(None, [warning])
        self.reasons += filter(None, [reason])
        if {fractional, *(part.fractional for part in self.parts)} >= {True, False}:
            raise table.error("stations are lengths in one table and not in another. Use one kind.")
        marked = is_envelope(table, step).to_numpy() if step else np.broadcast_to(False, len(table))
        for name in dict.fromkeys(part.case for part in axial) or [""]:
            own = [x for part, read in axial.items() if part.case == name for x in read.values]
            values = others | ({"N": own} if own else {})
            if name:
                cases = np.full(
                    len(table), self._cases.setdefault(name, len(self._cases)), np.int32
                )
            for side, envelope in _sides(values, marked):
                rows = Rows(member, cases, station, side, envelope, fractional)
                self.parts.append(self._in_our_terms(table, layout, rows))
        self.conventions.append(self._convention(table, layout, list(axial.values())))

    def doubts(self, members: list[Member], whole: bool) -> None:
        """Ask about each sign that is not known. With `whole`, one setting may answer for all."""
        if not self._unsure:
            return
        sure = np.zeros(len(members), bool)
        for member, values, unsure in self._axial_rows:
            sure[member[(np.abs(values) > 0) & ~unsure]] = True
        whole = whole and not sure.any() and len(self._unsure) == 1
        for (place, heading, why), numbers in self._unsure.items():
            pull, push = [
                Answer(
                    f"A positive force is {name}",
                    {"reverse_axial": name == "compression"},
                    f'[table]\naxial = "{name}"\n' if whole else "",
                )
                for name in ("tension", "compression")
            ]
            text = f"Is a positive '{heading}' in {place} tension or compression? {why}."
            doubt = Doubt(f"sign-{key(place)}-{key(heading)}", text, pull, push, ordered=False)
            for number in np.unique(np.concatenate(numbers)).tolist():
                if sure[number] or members[number].doubts:
                    members[number].reasons.append(
                        f"The sense of its force under '{heading}' is not known, though that of "
                        "another is: mark each C or T, or set [table] axial"
                    )
                else:
                    members[number].doubts += (doubt,)

    def forces(self, member_ids: list[str]) -> Forces | None:
        if not self.parts:
            return None

        def joined(columns: list[NDArray[Any]]) -> NDArray[Any]:
            return columns[0] if len(columns) == 1 else np.concatenate(columns)

        member = joined([part.member for part in self.parts])
        loaded = np.zeros(len(member_ids), bool)
        loaded[member] = True
        if not loaded.all():
            member = (np.cumsum(loaded, dtype=np.int32) - 1)[member]
        return Forces(
            [name for name, has in zip(member_ids, loaded, strict=True) if has],
            list(self._cases),
            member,
            joined([part.case for part in self.parts]),
            joined([part.station for part in self.parts]),
            {name: joined([part.values[name] for part in self.parts]) for name in FORCES},
            joined([part.envelope for part in self.parts]),
            any(part.fractional for part in self.parts),
        )

    def _case_numbers(self, table: Table, layout: Layout, default: str) -> NDArray[Any]:
        column = layout.found.get("case")
        if headed := [part for part in layout.forces.get("N", ()) if part.case]:
            if column:
                raise table.error(
                    "this heading names a case, and so does another column. Head it N.",
                    None,
                    headed[0].column,
                )
            default = headed[0].case
        if column is None:
            return np.full(len(table), self._cases.setdefault(default, len(self._cases)), np.int32)
        short, codes = table.distinct([column], fill=True)
        short = short.with_texts(column, short.texts(column).fill_null(default))
        return renumbered(codes, encode(short.ids(column), self._cases))

    def _axial(
        self, table: Table, layout: Layout, senses: Senses, said: Stated
    ) -> dict[Part, Axial]:
        options, parts = self._mapping.options, layout.forces.get("N", [])
        setting = options.get("axial", "")
        if options.get("forces") == "end":
            if setting == "compression":
                raise table.error(
                    '[table] axial does not go with forces = "end", where a positive force at the '
                    "start is compression and at the end tension. Remove one."
                )
            setting = "end"
        paired = {"C", "T"} <= {part.sense for part in parts}
        found = {part: read_axial(table, part, paired, said, senses, setting) for part in parts}
        for axial in found.values():
            unsure = np.broadcast_to(False, len(table)) if axial.unsure is None else axial.unsure
            self._axial_rows += [(senses.member, values, unsure) for values in axial.values]
            if axial.unsure is not None and unsure.any():
                place = ", ".join(filter(None, (table.file.path.name, table.place)))
                first = next(p for p in parts if found[p].unsure is not None)
                about = (place, first.column.heading, axial.why)
                self._unsure.setdefault(about, []).append(senses.member[unsure])
            if (
                setting in ("tension", "compression")
                and said.values.get("sign", setting) != setting
            ):
                self.warnings.append(f"[table] axial overrules '{said.texts['sign'][:80]}'")
        return found

    def _others(self, table: Table, layout: Layout) -> dict[str, list[NDArray[Any]]]:
        def read(name: str) -> list[NDArray[Any]]:
            like = FORCES[name]
            return [table.numbers(part.column, like, like) for part in layout.forces[name]]

        given = [name for name in FORCES if name in layout.forces and name != "N"]
        with ThreadPoolExecutor(2) as pool:
            values = dict(zip(given, pool.map(read, given), strict=True))
        for name in FORCES:
            if name not in layout.forces:
                unknown = layout.foreign and name not in self._mapping.zero
                self.warnings += [_UNMAPPED] * unknown
                values[name] = [np.broadcast_to(np.nan if unknown else 0.0, len(table))]
        headings = [column.name for column in layout.force_columns]
        for name, meaning in (("N", "the axial force"), ("T", "torsion")):
            lower = any(part.column.name == name.lower() for part in layout.forces.get(name, ()))
            if lower and not all(map(str.islower, headings)):
                self.warnings.append(f"Column '{name.lower()}' was read as {name}, {meaning}")
        return values

    def _convention(self, table: Table, layout: Layout, axial: list[Axial]) -> str:
        swapped = _SWAPPED if self._mapping.options.get("major") == "y" else {}
        by_unit: dict[str, list[str]] = {}
        for name in filter(layout.forces.__contains__, FORCES):
            for column in (part.column for part in layout.forces[name]):
                meaning = _MEANINGS.get(swapped.get(name, name))
                ours = column.name.lower() == name.lower() and name not in swapped
                text = name if ours else f"'{column.name}'" + (f" ({meaning})" if meaning else "")
                by_unit.setdefault(_unit_of(table, column, FORCES[name]), []).append(text)
        units = "; ".join(f"{', '.join(names)} in {unit}" for unit, names in by_unit.items())
        signs = list(dict.fromkeys(filter(None, (one.sign for one in axial))))
        if self._mapping.options.get("forces") == "end":
            signs = ["the actions on each member's ends"]
        return "; ".join([units, *signs])

    def _in_our_terms(self, table: Table, layout: Layout, rows: Rows) -> Rows:
        options, values = self._mapping.options, rows.values
        ends = options.get("forces") == "end"
        if ends:
            values = section_forces(values, at_start(table, rows.member, rows.case, rows.station))
        if options.get("major") == "y":
            values = {name: values[_SWAPPED.get(name, name)] for name in values}
        rows = rows._replace(values=values)
        if _axial_reverses(rows):
            doubt = (
                "The axial force changes sign from end to end of most members, as if these were "
                f"{'section' if ends else 'end'} forces"
            )
            if options.get("forces") == "section":
                self.warnings.append(doubt)
            else:
                self.reasons.append(f'{doubt}: set [table] forces = "end" or "section"')
        return rows


def _sides(
    values: dict[str, list[NDArray[Any]]], marked: NDArray[Any]
) -> list[tuple[dict[str, NDArray[Any]], NDArray[Any]]]:
    """Several values of one force on a row, such as tension and compression, are an envelope."""
    if all(len(its) == 1 for its in values.values()):
        return [({name: its[0] for name, its in values.items()}, marked)]
    return [
        ({name: side.reduce(its) for name, its in values.items()}, np.ones(len(marked), bool))
        for side in (np.fmax, np.fmin)
    ]


def _unit_of(table: Table, column: Column, like: str) -> str:
    """That of the heading, or those written in its first cells."""
    usual = column.unit or like
    if table.cells.schema.get(str(column.index)) != pl.String:
        return usual
    texts = table.texts(column).head(1000).drop_nulls()
    own = (
        texts.filter(texts.str.contains("[1-9]"))
        .str.extract(r"\d\s*(\pL[^\s(/]*)")
        .unique(maintain_order=True)
    )
    tension = bool(column.unit) or own.str.contains("^[Cc]").any()
    units = [u if u and measures(u, like) and not (u == "T" and tension) else usual for u in own]
    return " and ".join(dict.fromkeys(units)) or usual


def _axial_reverses(rows: Rows) -> bool:
    """Whether most members that have just two rows in a case have equal and opposite N."""
    most = slice(0, 20_000)
    order = np.lexsort((rows.case[most], rows.member[most]))
    group = rows.member[order].astype(np.int64) << 32 | rows.case[order]
    _, first, count = np.unique(group, return_index=True, return_counts=True)
    one, other = order[first[count == 2]], order[first[count == 2] + 1]
    start, end = rows.values["N"][one], rows.values["N"][other]
    judged = np.abs(start) > _SIGNIFICANT
    judged &= (rows.station[one] != rows.station[other]) & ~rows.envelope[one]
    opposed = judged & (np.abs(start + end) < 0.2 * np.abs(start))
    return 2 * int(opposed.sum()) > int(judged.sum())
