"""A schedule's rows as plain data: merged cells and ditto marks filled in, and notes set apart."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck.words import COMPRESSION, DITTO, NIL, TENSION, Note, is_force_unit

from .._shared.notes import note_of
from .._shared.tables import ROW, Column, Dress, Table, shown
from .layout import Layout

IS_DITTO = rf"(?i)^(?:{DITTO})$"
_TOTAL = r"(?i)^(?:(?:(?:grand|sub|g\.)[ -]?)?totals?\b|(?:sum|[bc]/f|(?:carried|brought) \w+)$)"
_PROSE = r"^#\D|^//|:\s|:$|\S+\s+\S+\s+\S|^[-=_*]{3,}$|^```|^\*"
_NOT_APPLICABLE = r"|n[./]?a\.?|x"
_FIGURE = rf"(?i)^\W*[ct]?\W*\d[\d., ]*\D*(?:[/&].*)?$|^(?:{DITTO}|{NIL})$"
_SECTION = r"^\S{0,3} ?[A-Z]{1,5} ?\d{2,4}(?:$|[ xX×@])"
_SENSE = rf"(?i)\b(?=\w{{3}})(?:{COMPRESSION}|{TENSION})s?\b"
_SHORT = 5000


@dataclass(frozen=True, eq=False)
class Remark:
    """Text that speaks of some `rows` of a table, or of them all."""

    text: str
    rows: NDArray[np.bool_] | None = None


def plain_rows(table: Table, layout: Layout, dress: Dress) -> tuple[Table, list[Remark]]:
    if dress.formats:
        table = _as_shown(table, layout, dress)
    if dress.merged:
        table = _unmerged(table, dress)
    # A table that was read typed is clean in its numbers, and the rest is looked at afterwards.
    typed = pl.Float64 in table.cells.dtypes
    values = [c for name, c in layout.found.items() if name != "member"] + layout.force_columns
    remarks: list[Remark] = []
    if len(table) < _SHORT or any(_cells(table, column).has_nulls() for column in values):
        table = _without_totals(table, layout)
        table, foot = _without_foot(table, layout)
        table, remarks = _without_notes(table, layout, values)
        remarks += foot
    for column in layout.unknown if typed else table.columns:
        table = _without_dittos(table, column)
    for part in (part for parts in layout.forces.values() for part in parts):
        cells = _cells(table, part.column)
        # A tie has no compression, but elsewhere N.A. may mean not available.
        paired = part.sense and len(layout.forces["N"]) > 1
        nil = rf"(?i)^(?:{NIL}|none{_NOT_APPLICABLE if paired else ''})$"
        if cells.dtype == pl.String and cells.str.contains(nil).any():
            table = table.with_texts(part.column, cells.str.replace(nil, "0"))
    return _with_own_units(table, layout), remarks


def _with_own_units(table: Table, layout: Layout) -> Table:
    """A column of units beside a force, where they differ from row to row."""
    forces = {column.index + 1: column for column in layout.force_columns}
    for column in [c for c in layout.unknown if c.index in forces and c.key in ("unit", "units")]:
        units, force = table.texts(column), forces[column.index]
        if (
            units.n_unique() > 1
            and not units.has_nulls()
            and all(map(is_force_unit, units.unique()))
        ):
            spelt = units.str.replace("^[Tt]$", "tonne")
            table = table.with_texts(force, table.texts(force) + " " + spelt)
            table = replace(table, cells=table.cells.drop(str(column.index)))
    return table


def _without_foot(table: Table, layout: Layout) -> tuple[Table, list[Remark]]:
    """Signatures, revisions and numbered notes, which stand apart under the last figures."""
    measured = [*layout.force_columns, *filter(None, [layout.found.get("length")])]
    if not layout.forces or not len(table) or pl.Float64 in table.cells.dtypes:
        return table, []
    figures = [table.texts(c).str.contains(_FIGURE).fill_null(False).to_numpy() for c in measured]
    last = np.flatnonzero(np.any(figures, axis=0)).max(initial=-1)
    gaps = np.flatnonzero(np.diff(table.cells[ROW].to_numpy()) > 1) + 1
    if last < 0 or not (gaps > last).any():
        return table, []
    start, ids = int(gaps[gaps > last][0]), table.texts(layout.found["member"])
    rows = table.cells[start:].select(pl.col(r"^\d+$")).rows()
    lines = [" ".join(filter(None, row)) for row in rows]
    real = {_shape(name) for name in ids[:start].drop_nulls().unique().head(_SHORT)} - {"0"}
    if re.search(r"\d", lines[0]) or real & set(map(_shape, ids[start:].drop_nulls())):
        return table, []
    if any(re.search(_SECTION, cell or "") for row in rows for cell in row):
        return table, []
    return table.filter(np.arange(len(table)) < start), list(map(Remark, lines))


def _cells(table: Table, column: Column) -> pl.Series:
    cells = table.cells.get_column(str(column.index), default=None)
    return table.texts(column) if cells is None else cells


def _as_shown(table: Table, layout: Layout, dress: Dress) -> Table:
    """A format's words count where they may be a unit or a sense. An id stays as it is stored."""
    measured = [layout.found[n] for n, p in layout.parameters.items() if p.unit or n == "section"]
    measured += filter(None, [layout.found.get("station")])
    worded = {column for _, column in dress.formats}
    for column in (*layout.force_columns, *measured, *layout.unknown):
        if column.index in worded:
            texts = [
                shown(text, code)
                if text and (code := dress.formats.get((row, column.index)))
                else text
                for row, text in zip(table.cells[ROW], table.texts(column), strict=True)
            ]
            table = table.with_texts(column, pl.Series(texts, dtype=pl.String))
    return table


def _unmerged(table: Table, dress: Dress) -> Table:
    """A merged value is that of each row that it spans, and a number that of each column too."""
    numbers = table.cells[ROW].to_numpy()
    cells: dict[int, list[Any]] = {}

    def texts(index: int) -> list[Any]:
        if index not in cells:
            cells[index] = table.texts(Column(index, "", "", "", "")).to_list()
        return cells[index]

    for top, left, bottom, right in dress.merged:
        first, stop = np.searchsorted(numbers, (top, bottom + 1)).tolist()
        if first < stop and numbers[first] == top and str(left) in table.cells:
            text = texts(left)[first]
            across = text and re.match(r"[-+−]?[\d.,]+ ?\S*$", text)
            others = [c.index for c in table.columns if across and left < c.index <= right]
            for index in (left, *others):
                texts(index)[first:stop] = [old or text for old in texts(index)[first:stop]]
    filled = (pl.Series(str(index), column, pl.String) for index, column in cells.items())
    return replace(table, cells=table.cells.with_columns(*filled))


def _without_totals(table: Table, layout: Layout) -> Table:
    """A row of sums. One that gives a member's total force has a case, a section or no id."""
    member = table.texts(layout.found["member"])
    total = member.str.contains(_TOTAL).fill_null(False)
    if section := layout.found.get("section"):
        total &= table.texts(section).is_null()
    if member.has_nulls():
        unloaded = pl.repeat(True, len(table), eager=True)
        for column in layout.force_columns:
            unloaded &= _cells(table, column).is_null()
        for column in table.columns:
            cells = _cells(table, column)
            if cells.dtype == pl.String and column != layout.found.get("case"):
                said = cells.str.contains(_TOTAL).fill_null(False) & member.is_null()
                remark = column in layout.unknown and column.index > layout.found["member"].index
                total |= said & unloaded if remark else said
    return table.filter(~total) if total.any() else table


def _without_notes(
    table: Table, layout: Layout, values: list[Column]
) -> tuple[Table, list[Remark]]:
    """Lines of prose, and the headings of groups of members."""
    member = layout.found["member"]
    ids = table.texts(member)
    count = np.zeros(len(table), np.int16)
    for column in {column.index: column for column in values}.values():
        count += _cells(table, column).is_not_null().to_numpy()
    named = ids.is_not_null().to_numpy()
    places = np.flatnonzero((count == 0) | ((count == 1) & ~named))
    texts = table.cells[places].select(pl.col(r"^\d+$").cast(pl.String))
    wordy = texts.select(
        pl.any_horizontal(pl.all().str.contains(r"\pL|^[-=_*`]{3}")).fill_null(False)
    )
    keep = wordy.to_series().to_numpy()
    if not keep.any():
        return table, []
    real = {
        _shape(name) for name in ids.filter(pl.Series(count > 0)).drop_nulls().unique().head(_SHORT)
    }
    known = {str(column.index) for column in values}
    found: dict[int, tuple[str, bool]] = {}
    for place, row in zip(
        places[keep].tolist(), texts.filter(keep).iter_rows(named=True), strict=True
    ):
        text = " ".join(filter(None, row.values()))
        prose, name = bool(re.search(_PROSE, text)), ids[place]
        if count[place]:
            # A note typed under a heading, or the only value that a member's later row has.
            cell = next(row[n] for n in known if row.get(n))
            is_note = bool(re.search(r"^\D*$|:|(?:[A-Za-z]{2,} ){2}[A-Za-z]", cell) and " " in cell)
            is_note = is_note and cell != row.get(str(layout.found.get("case", member).index))
        elif name is not None:
            # A member's name may stand alone above its rows, or lack all its data.
            heads_rows = place + 1 < len(table) and not named[place + 1] and count[place + 1] > 0
            titled = re.search(rf"{_PROSE}|[A-Za-z]{{3}}|\+ ?\d+\.", name) or len(text) > 40
            is_note = bool(titled and _shape(name) not in real and not heads_rows)
        else:
            # Numbers beside it are a column's, and are accounted for there.
            is_note = not any(re.fullmatch(r"[-+]?[\d.]+", c or "") for c in list(row.values())[1:])
        if is_note:
            # However long, a line that names a sense ends the group of the other sense.
            heads = re.search(_SENSE, text) and note_of(text) in (Note(), Note(pushes=True))
            found[place] = text, prose and len(text.split()) > 3 and not heads
    if not found:
        return table, []
    data = np.ones(len(table), bool)
    data[list(found)] = False
    groups = [place for place, (_, prose) in found.items() if not prose]
    group = np.searchsorted(groups, np.flatnonzero(data))
    remarks = [Remark(text) for text, prose in found.values() if prose]
    numbers: dict[str, list[int]] = {}
    for number, place in enumerate(groups, 1):
        # Storey 101 and Storey 102 say the same, and each costs a pass over the table.
        text = found[place][0]
        numbers.setdefault(re.sub(r"\d+", "0", text) if number > 200 else text, []).append(number)
    for its in numbers.values():
        rows = np.isin(group, its)
        remarks.append(Remark(found[groups[its[0] - 1]][0], rows if rows.any() else None))
    return table.filter(data), remarks


def _shape(name: str) -> str:
    """What ids of one family share: Beam 1 and Beam 2, or Rafter and Main tie."""
    if re.search(r"\d", name):
        return re.sub(r"\d+", "0", name)
    if not re.search("[A-Za-z]{3}", name) or re.search(_PROSE, name):
        return name
    return "WORDS" if name.isupper() else "words"


def _without_dittos(table: Table, column: Column) -> Table:
    cells = _cells(table, column)
    if cells.dtype != pl.String or not (dittos := cells.str.contains(IS_DITTO)).any():
        return table
    dittos = dittos.fill_null(False)
    above = cells.set(dittos, None).forward_fill()
    return table.with_texts(column, above.zip_with(dittos & above.is_not_null(), cells))
