"""The fast way through a long, clean text table: typed columns straight from the file."""

import codecs
import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import polars as pl

from steelcheck import Input

from ..text import decode
from .grid import Grid, Header
from .numbers import analyse, marks_shown
from .table import ROW, Table

# Below this the tolerant way costs too little to matter.
_LEAST_BYTES = 64 * 1024
_BLOCK_BYTES = 256 * 1024
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_SURE_POINT = re.compile(r"^-?0\.|\.([0-9]{1,2}|[0-9]{4,})$")


def typed_table(grid: Grid, header: Header, numeric: set[int]) -> Table | None:
    """The table with those `numeric` columns as Float64 that hold plain numbers.

    Gives None unless that is sure to match `Grid.table`. Its text is not stripped: take names
    through `Table.distinct`. After an error, read the tolerant way for the right message.
    """
    file, above, rows = grid.file, grid.top[: header.data], grid.top[header.data :]
    if grid.name or not grid.separator or len(file.head) < _LEAST_BYTES:
        return None
    sample = [(i, row[i]) for row in rows for i in numeric if i < len(row) and row[i]]
    marks, odd = _forms([text for _, text in sample])
    # Any line that is no data must stop the reading, and only a column of numbers sees to that.
    plain = numeric - {sample[place][0] for place in odd}
    if not plain or len(marks) > 1 or (not marks and grid.separator == ";"):
        return None
    if any("\n" in cell for row in above for cell in row) or not _is_as_written(grid, header):
        return None
    width = len(grid.top[header.index])
    schema = {str(i): pl.Float64 if i in plain else pl.String for i in range(width)}
    try:
        source = _as_utf8(file)
        read = partial(
            pl.read_csv,
            source,
            has_header=False,
            separator=grid.separator,
            skip_lines=header.data,
            schema=schema,
            decimal_comma=marks == {"comma"},
            glob=False,
        )
        cells = None
        with ThreadPoolExecutor(1) as pool:
            glance = pool.submit(_glance, source, marks == {"comma"})
            # Most files have no quotation mark at all, and are read sooner if polars is told so.
            if b'"' not in file.head:
                with suppress(pl.exceptions.PolarsError):
                    cells = read(quote_char=None)
        quoted, whole, points = glance.result()
        if quoted:
            cells = read(quote_char='"')
    except (pl.exceptions.PolarsError, OSError):
        return None
    if cells is None or cells.is_empty() or (cells[-1, -1] is None and not whole):
        return None
    texts = cells.select(pl.col(pl.String))
    # A stray quotation mark takes rows into a cell, and polars leaves one that follows a space.
    if quoted and any(text.str.contains('\n|^ +"').any() for text in texts):
        return None
    # polars takes 1.250 as 1.25 even among decimal commas, so every point must be in text.
    points -= sum(cell.count(".") for row in above for cell in row)
    if points > 0 and points != sum(t.str.count_matches(".", literal=True).sum() for t in texts):
        return None
    cells = cells.with_row_index(ROW, header.data + 1)
    if all(cells[name].has_nulls() for name in schema):
        cells = cells.filter(pl.any_horizontal(pl.exclude(ROW).is_not_null()))
    return Table(file, grid.place, header.columns, cells, grid.separator)


def _forms(texts: list[str]) -> tuple[set[str], list[int]]:
    """The decimal marks that the cells show, and the places of those that are no bare number."""
    if all(map(_PLAIN.fullmatch, texts)) and any(map(_SURE_POINT.search, texts)):
        return {"point"}, []
    analysed = analyse(pl.Series(texts, dtype=pl.String))
    unread = analysed["point"].is_null() & analysed["comma"].is_null()
    return marks_shown(analysed), (analysed["unit"].is_not_null() | unread).arg_true().to_list()


def _is_as_written(grid: Grid, header: Header) -> bool:
    """False where each whole line is in quotes, or far cells were closed up."""
    lines = decode(grid.file.head).split("\n")[header.index : header.index + 1]
    cells = next(csv.reader(lines, delimiter=grid.separator), [])
    return 1 < len(cells) == len(grid.top[header.index])


def _as_utf8(file: Input) -> Path | bytes:
    """The file itself, if polars will decode it and count its lines as we do."""
    head = file.head
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return decode(file.data).encode()
    if file.in_memory or b"\0" in head or b"\r" in head[:-1].replace(b"\r\n", b""):
        return decode(file.data).encode()
    return file.path


def _glance(source: Path | bytes, count: bool) -> tuple[bool, bool, int]:
    """Whether it has a quotation mark, whether its last line is whole, and how many points."""
    quoted, last, points = False, b"", 0
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as stream:
        while block := stream.read(_BLOCK_BYTES):
            quoted, last = quoted or b'"' in block, block[-1:]
            points += block.count(b".") if count and b"." in block else 0
    return quoted, last == b"\n", points
