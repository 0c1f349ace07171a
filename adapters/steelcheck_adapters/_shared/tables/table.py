"""The data under a header, as columns of names and of numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck import Input, InputError, unit_factor

from .headings import Column, key
from .numbers import analyse, marks_shown, resolve

ROW = "row"
SPACE = " \t\n\r\f\v\0\xa0\u2007\u2009\u202f\u200b\ufeff\x1a"
_WHOLE = r"^([0-9]+)[.,]0{1,2}$"
_GUARDED = r'^="(.+)"$'
_LONG = 100_000
_GROUPABLE = r"^[-+]?[1-9][0-9]{0,2}\.[0-9]{3}$"


def clean_id(text: str) -> str:
    """A name with single spaces, and 12 for a spreadsheet's 12.0. 007 and ="007" are 007."""
    return re.sub(_WHOLE, r"\1", re.sub(_GUARDED, r"\1", " ".join(text.split())))


def stripped(cells: pl.DataFrame) -> pl.DataFrame:
    """Text without the spaces round it, and null where nothing else is left."""
    names = cells.select(pl.col(pl.String)).columns
    if len(cells) > _LONG:
        # A column that is already clean is not copied.
        names = [name for name in names if _is_padded(cells[name])]
    text = pl.col(names).str.strip_chars(SPACE)
    return cells.with_columns(text).with_columns(pl.when(pl.col(names) != "").then(pl.col(names)))


def _is_padded(texts: pl.Series) -> bool:
    sizes = texts.str.strip_chars(SPACE).str.len_bytes()
    return bool(((sizes == 0) | (sizes != texts.str.len_bytes())).any())


@dataclass(frozen=True)
class Table:
    """Rows of data. A `row` argument is an index into them; errors give the file's own number."""

    file: Input
    place: str
    columns: list[Column]
    cells: pl.DataFrame
    separator: str = ""
    _names: set[int] = field(default_factory=set)
    """The columns read as names, which say nothing about the decimal mark."""
    _whole: Table | None = None

    def __len__(self) -> int:
        return len(self.cells)

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that is present, compared by `key`."""
        for wanted in map(key, names):
            for column in self.columns:
                if key(column.heading) == wanted:
                    return column
            for column in self.columns:
                if column.key == wanted:
                    return column
        return None

    def require(self, *names: str) -> Column:
        column = self.find(*names)
        if column is None:
            raise self.error(f"no column '{names[0]}'. Export the table with all its columns.")
        return column

    def filter(self, keep: pl.Series | NDArray[np.bool_]) -> Table:
        """The rows where `keep` is true."""
        return replace(self, cells=self.cells.filter(pl.Series(keep).fill_null(False)))

    def distinct(self, columns: Sequence[Column], fill: bool = False) -> tuple[Table, NDArray[Any]]:
        """The first of the rows that agree in `columns`, and each row's index among those.

        Only those columns remain. What a long table repeats on every row is then parsed once.
        With `fill`, a blank in the first column repeats the cell above.
        """
        first = str(columns[0].index)
        cells = self.cells.with_columns(self.texts(columns[0]).alias(first))
        names = [name for name in dict.fromkeys(str(c.index) for c in columns) if name in cells]
        if len(names) == 1 and (found := _few_distinct(cells.select(first, ROW), first)):
            return replace(self, cells=found[0], _whole=self._whole or self), found[1]
        # Neighbours are mostly alike, and comparing them is quicker than hashing.
        changes = (pl.col(name).ne_missing(pl.col(name).shift()) for name in names)
        indexed = cells.select(*names, ROW).lazy().with_row_index("start")
        runs = indexed.filter(pl.any_horizontal(pl.col("start") == 0, *changes)).collect(
            engine="streaming" if len(self) > _LONG else "in-memory"
        )
        starts = runs.drop_in_place("start").to_numpy().astype(np.intp)
        short, codes = _distinct(runs, names)
        if fill and short[first].has_nulls():
            runs = short[codes].with_columns(pl.col(first).forward_fill(), runs[ROW])
            short, codes = _distinct(runs, names)
        lengths = np.diff(starts, append=len(self))
        return replace(self, cells=short, _whole=self._whole or self), np.repeat(codes, lengths)

    def with_texts(self, column: Column, texts: pl.Series) -> Table:
        """The table with one column's cells rewritten, as a dialect may need before `numbers`."""
        return replace(self, cells=self.cells.with_columns(texts.alias(str(column.index))))

    def texts(self, column: Column | None) -> pl.Series:
        """The cells, with null for a blank. An absent column is all blank."""
        if column is None or str(column.index) not in self.cells.columns:
            return pl.repeat(None, len(self), dtype=pl.String, eager=True)
        return self.cells[str(column.index)].cast(pl.String)

    def ids(self, column: Column, fill: bool = False) -> pl.Series:
        """Names, as by `clean_id`. With `fill` a blank repeats the name above; none may remain."""
        self._names.add(column.index)
        names = self.texts(column)
        distinct = names.drop_nulls().unique()
        odd = distinct.filter(distinct.str.contains(rf"\s\s|[^\S ]|{_WHOLE}|{_GUARDED}")).to_list()
        if odd:
            names = names.replace(odd, [clean_id(name) for name in odd])
        if fill:
            names = names.forward_fill()
        if names.has_nulls():
            raise self.error("the cell is blank. Fill it in.", _first(names.is_null()), column)
        return names

    def numbers(self, column: Column | None, like: str = "", unit: str = "") -> NDArray[Any]:
        """A column's numbers, with NaN for a blank or an absent column.

        With `like`, a unit of the right kind, they are in N and mm. The unit is the cell's own
        ("3500 mm"), else the column's, else `unit`; with none of them the column is refused.
        """
        cells = self.cells.get_column(str(column.index), default=None) if column else None
        if column is None or cells is None or cells.null_count() == len(cells):
            return np.full(len(self), np.nan)
        values = cells.cast(pl.Float64, strict=False)
        if values.null_count() == cells.null_count() and not self._may_be_grouped(cells, values):
            factor: Any = self.factor(column, like, unit)
        else:
            analysed = analyse(cells)
            values = resolve(analysed, lambda: (self._whole or self)._marks(cells))
            self._refuse_unread(column, values, analysed)
            factor = self._factors(column, analysed["unit"], like, unit)
        scaled: NDArray[Any] = values.to_numpy(writable=True)
        with np.errstate(all="ignore"):
            scaled *= np.asarray(factor)
            if np.isfinite(scaled.sum()):
                return scaled
        finite = np.isfinite(scaled)
        if np.count_nonzero(finite) != len(cells) - cells.null_count():
            raise self._not_a_number(column, _first(cells.is_not_null() & pl.Series(~finite)))
        return scaled

    def factor(self, column: Column, like: str, unit: str = "") -> float:
        """What takes a column's numbers to N and mm."""
        if not like:
            return 1.0
        if not (column.unit or unit):
            raise self.error(
                f"no unit is given. Put it in the heading: '{column.name} [{like}]'.", None, column
            )
        try:
            return unit_factor(column.unit or unit, like)
        except ValueError as error:
            raise self.error(f"{error}. Correct the heading.", None, column) from None

    def records(self) -> list[dict[str, str]]:
        """Each row as {column key: text}, without its blanks. For small tables."""
        columns = {c.key: self.texts(c).to_list() for c in reversed(self.columns)}
        return [
            {name: cells[row] for name, cells in columns.items() if cells[row] is not None}
            for row in range(len(self))
        ]

    def row_number(self, row: int) -> int:
        return int(self.cells[ROW][int(row)])

    def error(
        self, problem: str, row: int | None = None, column: Column | None = None
    ) -> InputError:
        """An error that names the file, the sheet and, where given, the row and the column."""
        parts = (
            self.place,
            "" if row is None else f"row {self.row_number(row)}",
            "" if column is None else f"column '{column.heading}'",
        )
        return self.file.error(problem, ", ".join(filter(None, parts)))

    def _may_be_grouped(self, texts: pl.Series, values: pl.Series) -> bool:
        """Whether every point in a column could be a thousands mark, as in 1.250."""
        if texts.dtype != pl.String or values.abs().is_between(0, 1, "none").any():
            return False
        pointed = texts.filter(texts.str.contains(".", literal=True))
        return len(pointed) > 0 and pointed.str.contains(_GROUPABLE).all()

    def _marks(self, texts: pl.Series) -> set[str]:
        """The decimal marks that the whole table shows, for a column that shows none."""
        marks: set[str] = set()
        for column in self.columns:
            cells = self.cells.get_column(str(column.index), default=None)
            if column.index not in self._names and cells is not None and cells.dtype == pl.String:
                sample = cells.drop_nulls().head(20_000).unique()
                analysed = analyse(sample)
                if analysed["point"].fill_null(analysed["comma"]).null_count() == 0:
                    marks |= marks_shown(analysed)
        # Semicolons separate the columns where the comma is the decimal mark.
        # Commas separate them where it is not.
        if not marks and (
            self.separator == "," or (self.separator != ";" and not texts.str.contains(",").any())
        ):
            return {"point"}
        return marks

    def _refuse_unread(self, column: Column, values: pl.Series, analysed: pl.DataFrame) -> None:
        unread = values.is_null() & self.texts(column).is_not_null()
        if not unread.any():
            return
        row = _first(unread)
        if analysed["point"][row] is None:
            raise self._not_a_number(column, row)
        small, large = sorted((analysed["point"][row], analysed["comma"][row]), key=abs)
        raise self.error(
            f"'{self.texts(column)[row]}' is ambiguous: it may mean {large:g} or {small:g}, and "
            "the other numbers do not show which. Save the numbers without thousands separators, "
            "or with other than three decimals.",
            row,
            column,
        )

    def _factors(self, column: Column, units: pl.Series, like: str, unit: str) -> Any:
        factors = {}
        for own in units.drop_nulls().unique(maintain_order=True):
            try:
                factors[own] = unit_factor(own, like)
            except ValueError:
                raise self._not_a_number(column, _first(units == own)) from None
        bare = (units.is_null() & self.texts(column).is_not_null()).any()
        usual = self.factor(column, like, unit) if bare else 1.0
        if not factors:
            return usual
        return units.replace_strict(factors, default=usual, return_dtype=pl.Float64)

    def _not_a_number(self, column: Column, row: int) -> InputError:
        text = self.texts(column)[row][:60]
        remedy = (
            "Correct the cell" if text.strip("-–— ") else "Write 0, or leave it blank if unknown"
        )
        if text == "#NOT CALCULATED":
            remedy = "Open the workbook in Excel and save it, so that its formulas have values"
        return self.error(f"'{text}' is not a number. {remedy}.", row, column)


def _distinct(cells: pl.DataFrame, names: list[str]) -> tuple[pl.DataFrame, NDArray[Any]]:
    # Kept within polars, which is slow to take its first NumPy array.
    indexed = cells.with_row_index("index")
    first = indexed.select(pl.col("index").first().over(names)).to_series()
    is_first = first == indexed["index"]
    codes = np.cumsum(is_first.to_numpy(), dtype=np.int32) - 1
    return stripped(cells.filter(is_first)), codes.take(first.to_numpy())


def _few_distinct(cells: pl.DataFrame, name: str) -> tuple[pl.DataFrame, NDArray[Any]] | None:
    """The same, sooner, for a long column whose first rows have all its names, as of cases."""
    if len(cells) <= _LONG:
        return None
    short = cells.head(_LONG // 20).unique(name, keep="first", maintain_order=True)
    clean, known = stripped(short), short[name]
    if clean[name].has_nulls() or cells[name][-1] not in known:
        return None
    numbered = pl.col(name).cast(pl.Enum(known), strict=False).to_physical().cast(pl.Int32)
    codes = cells.lazy().select(numbered).collect(engine="streaming").to_series()
    return None if codes.has_nulls() else (clean, codes.to_numpy())


def _first(mask: pl.Series) -> int:
    return int(mask.arg_true()[0])
