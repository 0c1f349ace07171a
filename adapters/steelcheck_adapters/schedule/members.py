"""The members of a file's tables, with the parameters in their columns."""

import math
from collections.abc import Sequence
from typing import Any
from unicodedata import normalize

import numpy as np
import polars as pl
from numpy.typing import NDArray

from steelcheck import Member, Parameter, unit_factor
from steelcheck.words import NIL

from .._shared.tables import Column, Table, clean_id, set_material
from .layout import Layout
from .restraints import END_PARAMETERS, as_ends

_BLANK = rf"(?i)^(?:{NIL}|n/?a|n\.a\.?)$"


def encode(names: pl.Series, known: dict[str, int]) -> NDArray[np.int32]:
    """Each name's number in `known`, which gains the new ones in order of appearance."""
    distinct = names.unique(maintain_order=True)
    numbers = np.array(
        [known.setdefault(name, len(known)) for name in distinct.to_list()], np.int32
    )
    return numbers.take(names.cast(pl.Enum(distinct)).to_physical().to_numpy())


def renumbered(codes: NDArray[np.int32], numbers: NDArray[np.int32]) -> NDArray[np.int32]:
    return codes if (numbers == np.arange(len(numbers))).all() else numbers[codes]


class Members:
    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}
        self.all: list[Member] = []
        self.kinds: dict[int, dict[str, str]] = {}
        """By member, what kind of length an office's heading gave for ly, lz or llt."""
        self._origins: dict[str, dict[int, tuple[Table, Column, int]]] = {}

    def add(self, table: Table, layout: Layout) -> NDArray[np.int32]:
        """Take in a table's members, and give the number of each row's."""
        column = layout.found["member"]
        parameters = layout.parameters | {
            n: p for n, p in END_PARAMETERS.items() if n in layout.found
        }
        others = [layout.material, *(layout.found[name] for name in parameters)]
        short, codes = table.distinct([column, *filter(None, others)], fill=True)
        numbers = encode(short.ids(column), self.numbers)
        self.all += [Member(name) for name in list(self.numbers)[len(self.all) :]]
        owners = numbers.tolist()
        for name, parameter in parameters.items():
            self._assign(short, layout.found[name], parameter, owners)
        for name in layout.kinds.keys() & {"ly", "lz", "llt"}:
            for owner in short.texts(layout.found[name]).str.contains("[0-9]").arg_true():
                self.kinds.setdefault(owners[owner], {})[name] = layout.kinds[name]
        if "grade" in layout.parameters or layout.material:
            self._set_materials(short, layout, owners)
        return renumbered(codes, numbers)

    def _set_materials(self, table: Table, layout: Layout, owners: list[int]) -> None:
        for column in (layout.found.get("grade"), layout.material):
            for owner, name in zip(owners, table.texts(column), strict=True):
                if name:
                    set_material(self.all[owner], name)

    def _assign(
        self, table: Table, column: Column, parameter: Parameter, owners: list[int]
    ) -> None:
        name, origins = parameter.name, self._origins.setdefault(parameter.name, {})
        values = _values(table, column, parameter)
        for row, (owner, value) in enumerate(zip(owners, values, strict=True)):
            if value is None:
                continue
            member = self.all[owner]
            if name not in member.parameters:
                member.parameters[name], origins[owner] = value, (table, column, row)
            elif not same(member.parameters[name], value):
                other, its_column, its_row = origins[owner]
                sheet = f"{other.place}, " if other.place != table.place else ""
                raise table.error(
                    f"member {member.id} has {name} '{table.texts(column)[row]}' here and "
                    f"'{other.texts(its_column)[its_row]}' in {sheet}row "
                    f"{other.row_number(its_row)}. Give it one value, or give each member its "
                    "own id.",
                    row,
                    column,
                )


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float):
        return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-6)
    if isinstance(first, str):
        return len({"".join(normalize("NFKC", t).lower().split()) for t in (first, second)}) == 1
    return bool(first == second)


def _values(table: Table, column: Column, parameter: Parameter) -> Sequence[Any]:
    """Each row's parsed value, or None."""
    texts = table.texts(column)
    if (dashes := texts.str.contains(_BLANK).fill_null(False)).any():
        table = table.with_texts(column, texts := texts.set(dashes, None))

    def parse(value: object, row: int) -> Any:
        try:
            return parameter.parse(value)
        except ValueError as error:
            raise table.error(f"{error}.", row, column) from None

    if parameter.choices or parameter.kind not in ("number", "integer"):
        parsed: dict[str | None, Any] = {None: None}
        for row in texts.arg_unique().sort():
            if (text := texts[row]) is not None:
                parsed[text] = parse(
                    as_ends(text) if parameter.name == "ends" else clean_id(text), row
                )
        return [parsed[text] for text in texts.to_list()]
    numbers = table.numbers(column, parameter.unit, parameter.unit)
    own = numbers / (unit_factor(parameter.unit, parameter.unit) if parameter.unit else 1)
    low, high = parameter.bounds
    whole = parameter.kind == "integer"
    for row in np.flatnonzero((own < low) | (own > high) | (whole & (own % 1 > 0))).tolist():
        parse(float(own[row]), row)
    return [None if math.isnan(x) else int(x) if whole else x for x in numbers.tolist()]
