"""Unknown columns: each is harmless, or understood, or keeps members from passing."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck import InputError, Unread, words

from .._shared.notes import note_of
from .._shared.tables import Column, Table, is_unit
from .conventions import name_of
from .headings import (
    FORCES,
    ROW_KEYS,
    looks_harmless,
    looks_like_design_data,
    looks_like_force,
    looks_like_length,
    may_be_load,
    misspelling_of,
    our_name,
)
from .layout import Layout, Mapping
from .restraints import as_ends
from .rows import Remark
from .workings import exceeding_workings

INIT = "`steelcheck init` on this file drafts the mapping"
RESTRAINTS = ("ends", "ly", "lz", "llt", "ky", "kz")
_SAMPLE_ROWS = 1000
_MOST_REMARKS = 200
_NUMBER = (
    r"^[\s'(+−–±-]*[.,]?[0-9][^\pL]*([eE][-+]?\d+)?\s*[\pL·.()-]*\s*(\(\pL+\.?\))?\s*(/.*\d.*)?$"
)
_BLANK = rf"(?i)^\s*(?:{words.NIL}|n/?a|none|0+(?:\.0+)?)\s*$"
_STEPS = ["max", "min"]
_LABELS = {"T": 1, "C": -1, "±": 2}
_OUR_FORCES = "Rename it: N (tension positive), Vy with Mz (major axis), Vz with My, or T"
_REMEDIES = {
    "case": "Rename it case",
    "station": "Rename it station",
    "node": 'Give each row a station instead, and set [table] forces = "end" for end forces',
}

Rows = NDArray[np.bool_] | None


@dataclass
class Leftovers:
    """What came of a table's unknown columns."""

    step: Column | None = None
    """One that marks rows Max and Min."""
    labels: NDArray[Any] | None = None
    labelled_by: str = ""
    remarks: list[Remark] = field(default_factory=list)
    hints: list[tuple[str, Rows]] = field(default_factory=list)
    """Cells that may say that a force is compression."""
    unread: list[tuple[Unread, Rows]] = field(default_factory=list)
    harmless: list[str] = field(default_factory=list)


def is_envelope(table: Table, column: Column) -> pl.Series:
    return _steps(table.texts(column)).is_in(_STEPS).fill_null(False)


def _steps(texts: pl.Series) -> pl.Series:
    return texts.str.extract(r"(?i)^\s*(max|min)").str.to_lowercase()


def account_for_columns(table: Table, layout: Layout, mapping: Mapping) -> Leftovers:
    left = Leftovers()
    if (torsion := layout.found.get("torsion")) and _has_numbers(table.texts(torsion)):
        raise _refusal(table, torsion, "looks like a force. Rename it T")
    if "ends" in layout.kinds and not _are_ends(table.texts(layout.found["ends"]), layout):
        del layout.parameters["ends"]
        layout.unknown.append(layout.found.pop("ends"))
    headed = {str(column.index) for column in table.columns}
    bare = [int(name) for name in table.cells.columns if name.isdigit() and name not in headed]
    for column in [*layout.unknown, *(Column(index, "", "", "", "") for index in bare)]:
        cells = table.texts(column)
        empty = cells.null_count() == len(cells)
        # A note may be typed in the row of headings.
        if len(column.heading.split()) > (2 if empty else 3):
            left.remarks.append(Remark(column.heading))
        if empty:
            continue
        numeric = _has_numbers(cells)
        # Of a column of numbers, only the few cells that are words need be looked at.
        worded = cells.filter(cells.cast(pl.Float64, strict=False).is_null()) if numeric else cells
        distinct = worded.drop_nulls().unique(maintain_order=True)
        if not numeric and _is_understood(table, layout, column, distinct, left):
            continue
        if column.heading:
            _account_for_heading(table, layout, column, mapping, left)
        else:
            _account_for_bare(table, column, left)
        if not numeric:
            _look_for_senses(column, cells, set(distinct.head(_SAMPLE_ROWS)), left)
        left.remarks += _remarks(cells, distinct, whole=not column.heading)
    left.unread += exceeding_workings(table, layout)
    left.harmless += [f"'{part.column.heading}'" for part in layout.workings]
    return left


def _are_ends(cells: pl.Series, layout: Layout) -> bool:
    try:
        for text in cells.filter(~cells.str.contains(_BLANK)).unique():
            layout.parameters["ends"].parse(as_ends(text))
    except ValueError:
        return False
    return True


def _is_understood(
    table: Table, layout: Layout, column: Column, distinct: pl.Series, left: Leftovers
) -> bool:
    """Take a column of Max and Min, of units, or of C and T."""
    cells = table.texts(column)
    if left.step is None and set(_STEPS) <= set(_steps(distinct)):
        left.step = column
        return True
    texts = distinct.filter(~distinct.str.contains(_BLANK)).head(100).to_list()
    forces = {c.index for c in layout.force_columns}
    units = [text for text in texts if is_unit(text.strip("()[] "))]
    # Under another heading, N may be no and MT a checker's initials.
    bare = column.key in ("", "in", "uom") and column.index - 1 in forces
    if "unit" in column.key or (bare and units == texts and {*units} - {"T"}):
        # Elsewhere it may be the unit of a weight.
        of_force = column.index - 1 in forces or "force" in column.key
        left.remarks += [Remark(f"{'Forces in' if of_force else 'Units:'} {t}") for t in texts]
        return True
    # Under Strut/Tie, S is a strut.
    spelt = {"S": "strut"} if words.sense(column.heading) == "±" else {}
    senses = {text: _LABELS.get(words.sense(spelt.get(text, text.strip()))) for text in texts}
    # Grid C is no compression.
    other = looks_harmless(column) and not re.search("remark|note|comment", column.key)
    if "N" not in layout.forces or not senses or not all(senses.values()):
        return False
    if left.labels is not None or (other and max(map(len, texts)) == 1):
        return False
    ids = table.texts(layout.found["member"]).forward_fill()
    labels = cells.replace_strict(senses, default=None, return_dtype=pl.Int8)
    rows = pl.DataFrame({"id": ids, "label": labels})
    # One label may serve all of a member's rows.
    label = pl.col("label")
    only = pl.when(label.drop_nulls().n_unique() == 1).then(label.max()).over("id")
    left.labels = rows.select(label.fill_null(only).fill_null(0)).to_series().to_numpy()
    left.labelled_by = f"column '{column.heading}'" if column.heading else "the column beside it"
    return True


def _look_for_senses(column: Column, cells: pl.Series, texts: set[str], left: Leftovers) -> None:
    """In a column that is not wholly one of C and T."""
    headed = re.match("nature|sense|sign$", column.key) or words.sense(column.heading)
    if headed or {"+", "-"} <= texts or "-ve" in texts:
        left.hints.append((column.heading or "+ and -", None))
    elif "C" in texts and ("T" in texts or re.search("remark|note|comment", column.key)):
        left.hints.append(("C", (cells == "C").fill_null(False).to_numpy()))


def _account_for_heading(
    table: Table, layout: Layout, column: Column, mapping: Mapping, left: Leftovers
) -> None:
    cells, guess = table.texts(column), our_name(column)
    numeric = _has_numbers(cells)
    present = {*layout.found, *layout.forces}
    remedy = _REMEDIES.get(guess or "") if guess not in present and layout.forces else None
    # Without it the rows of a member would run together.
    if remedy and cells.n_unique() > 1 and _repeats(table, layout):
        raise _refusal(table, column, f"looks like the {guess}. {remedy}")
    if _holds_forces(column, cells):
        raise _refusal(table, column, f"looks like a force. {_OUR_FORCES}")
    absent = [name for name in mapping.names if name not in present]
    near = misspelling_of(column, set(absent) - {"node", "hinges"})
    if near and not re.search(r"(?i)\b(?:thk|thickness|wt|weight)\b", column.heading):
        raise _refusal(table, column, f"is not a known name. If it means {near}, rename it")
    name, lacking = column.heading, [n for n in FORCES if n in absent and n not in mapping.zero]
    if looks_like_design_data(column):
        text = (
            f"Column '{name}' was not read, and may bear on its lengths or its strength: use a "
            "name that `steelcheck plugins` lists, such as ly, llt or ends"
        )
        said = ~cells.str.contains(rf"(?i)^\s*(?:[-–—]+|{_no_worse(name)})\s*$").fill_null(True)
        left.unread.append((Unread(name_of(name), text), said.to_numpy()))
    elif looks_like_length(column) and (rows := _longer(table, layout, column)) is not None:
        text = f"Column '{name}' gives a greater length than was used: head it ly, lz or llt"
        left.unread.append((Unread(name_of(name), text, RESTRAINTS), rows))
    elif (
        numeric
        and lacking
        and layout.forces
        and not (layout.foreign or looks_harmless(column) or _counts_rows(cells))
        and ("N" in lacking or may_be_load(column) or cells.str.contains("^[-−(]").any())
    ):
        text = (
            f"Column '{name}' holds numbers that were not read, and the table has no "
            f"{', '.join(lacking)}: if it is one of them, head it so"
        )
        left.unread.append((Unread(name_of(name), text), None))
    else:
        hint = f" (is it {guess}?)" if guess in absent and guess in mapping.parameters else ""
        left.harmless.append(f"'{name}'{hint}")


def _no_worse(heading: str) -> str:
    """The answers under a heading that leave a member no worse off than it is taken to be."""
    if re.search(rf"(?i)\b(?:{words.RESTRAINT}|unfactored|factors?|impact)\b", heading):
        return "n|no|none|nil"
    held = "y|yes|full|continuous|restrained|supported|braced|slab|pinned|hinged|simply supported"
    return held + "|no|none|nil" * ("lateral" in heading.lower())


def _holds_forces(column: Column, cells: pl.Series) -> bool:
    sample = cells.drop_nulls().head(_SAMPLE_ROWS)
    numbers = sample.filter(sample.str.contains(_NUMBER))
    if looks_like_force(column):
        return bool(len(numbers) or cells.str.contains(r"^[-+]?[\d.]+$").any())
    worded = numbers.str.contains(rf"(?i)\d\s*(?:kn|\((?:{words.COMPRESSION}|{words.TENSION})\))")
    return bool(worded.any()) and not re.search(words.NO_DEMAND, column.key)


def _longer(table: Table, layout: Layout, column: Column) -> Rows:
    """The rows where another length is over the member's own, if there are any."""
    if (length := layout.found.get("length")) is None:
        return None
    try:
        own = table.numbers(length, "m", "m")
        longer = table.numbers(column, "m", length.unit or "m") > 1.05 * own
    except InputError:
        longer = table.texts(column).str.contains(r"\d").fill_null(False).to_numpy()
    return longer if longer.any() else None


def _account_for_bare(table: Table, column: Column, left: Leftovers) -> None:
    """Numbers with no heading, unless they count the rows or are one stray cell or sum."""
    cells = table.texts(column)
    count = cells.str.contains(_NUMBER).sum()
    inside = column.index <= table.columns[-1].index + 1
    beside = inside and table.texts(table.columns[0]).filter(cells.is_not_null()).count()
    if (count > 1 or (count and beside)) and not _counts_rows(cells):
        name = f"column {column.index + 1}"
        text = f"The numbers in {name} have no heading, and were not read: give it one"
        left.unread.append((Unread(name, text), None))


def _remarks(cells: pl.Series, texts: pl.Series, whole: bool) -> list[Remark]:
    """The cells that say something of forces or lengths. With `whole`, of the whole table's."""
    texts = texts.filter(texts.str.contains(r"\pL{3}|\pL\s*=|\([Cc]\)|kN|\pL \d|^E165"))
    # Like texts, such as G1-101 and G1-102, are read once.
    shapes = texts.str.replace_all(r"\d{3,}|\d+$", "200") if len(texts) > _MOST_REMARKS else texts
    bearing = [
        shape for shape in shapes.unique() if note_of(shape) != words.Note() or gives_force(shape)
    ]
    alike: dict[str, list[str]] = {}
    for text in texts.filter(shapes.is_in(bearing)):
        # Each costs a pass over the table, so past a limit the first speaks for its like.
        kind = text if len(alike) < _MOST_REMARKS else repr(note_of(text))
        alike.setdefault(kind, []).append(text)
    return [
        Remark(its[0], None if whole else cells.is_in(its).fill_null(False).to_numpy())
        for its in alike.values()
    ]


def gives_force(text: str) -> bool:
    """Whether it gives a force or moment as a figure, other than a capacity."""
    other = rf"\b(?:{words.OTHER_SUBJECT}|crane|[ptmv]d)\b|{words.NO_DEMAND}"
    text = text.lower()
    figure = r"\d ?(?:kn(?:[-. ]?m)?|m?t[-. ]?m)\b(?! ?/| per)|\b(?:[mpv]u?[xyz]?|bm|sf) ?= ?-?\d"
    return bool(re.search(figure, text)) and not re.search(other, text)


def _counts_rows(cells: pl.Series) -> bool:
    numbers = cells.drop_nulls().head(_SAMPLE_ROWS).str.strip_chars(" .)")
    counts = numbers.cast(pl.Int64, strict=False).to_numpy()
    return bool(
        counts[0] in (0, 1) and (np.isin(np.diff(counts), (0, 1)) | (counts[1:] == 1)).all()
    )


def _refusal(table: Table, column: Column, problem: str) -> Exception:
    return table.error(
        f"column '{column.heading}' {problem}; or map it in [table.columns] ({INIT}). If it has "
        "no bearing on the checks, name it in [table] ignore."
    )


def _has_numbers(cells: pl.Series) -> bool:
    cells = cells.drop_nulls().head(_SAMPLE_ROWS)
    cells = cells.filter(~cells.str.contains(rf"(?i)^\s*(?:{words.NIL}|n/?a)\s*$"))
    return 2 * cells.str.contains(_NUMBER).sum() > len(cells)


def _repeats(table: Table, layout: Layout) -> bool:
    known = [layout.found[name] for name in ROW_KEYS if name in layout.found]
    keys = pl.DataFrame({str(c.index): table.texts(c).forward_fill() for c in known})
    return keys.is_duplicated().any()
