"""The CSV file."""

import re
import sys
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import chain, islice
from pathlib import Path

from steelcheck import Results
from steelcheck.style import printable

# The columns that scripts match on, which are never respelt.
_NAMES = ("id", "section", "case")
_MANY = 2000
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_GREEK = "αβγδεζηθκλμνξπρστφχψωΔΣΦ"
_SIGNS = {"×": "x", "·": ".", "²": "2", "³": "3", "⁴": "4", "°": " deg", "√": "sqrt", "±": "+/-"}
_SIGNS |= {"≤": "<=", "≥": ">=", "−": "-", "–": "-", "—": "-", "’": "'", "…": "..."}


def write_csv(results: Results, path: Path) -> None:
    """Plain ASCII where it can be. Excel reads anything else properly only after a byte-order
    mark, which would hide the first header from a simple script."""
    columns = results.to_columns()
    # Long notes repeat from member to member, so each distinct text is prepared once.
    worded = {name: set(own) for name, own in columns.items() if set(map(type, own)) != {float}}
    texts = {value for own in worded.values() for value in own if isinstance(value, str)}
    cells = {text: _quoted(_as_text(text)) for text in texts}
    if all((value or "").isascii() for name in _NAMES for value in worded[name]):
        spelt = {key: _in_ascii(text) for key, text in cells.items()}
        cells = spelt if all(map(str.isascii, spelt.values())) else cells
    printed = [
        map({v: cells.get(v, "" if v is None else str(v)) for v in worded[name]}.get, own)
        if name in worded
        else _numbers(own)
        for name, own in columns.items()
    ]
    encoding = "ascii" if all(map(str.isascii, cells.values())) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        lines = map(",".join, chain([columns], zip(*printed, strict=True)))
        while some := list(islice(lines, 200)):
            file.write("\r\n".join([*some, ""]))


def _numbers(values: list[float]) -> Iterable[str]:
    """As Python prints them. Polars is quicker, and agrees on rounded numbers of this size."""
    if len(values) > _MANY and "polars" in sys.modules:
        import polars as pl

        if ((column := pl.Series(values, dtype=pl.Float64)).abs() < 1e12).all():
            return column.cast(pl.String).to_list()
    return map(repr, values)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def _in_ascii(text: str) -> str:
    return text if text.isascii() else _NOT_ASCII.sub(lambda found: _spelt(found[0]), text)


@cache
def _spelt(character: str) -> str:
    """The code's notation in ASCII; any other character as it is."""
    if character in _GREEK:
        word = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return word.lower() if character.islower() else word.title()
    return _SIGNS.get(character, character)


def _as_text(text: str) -> str:
    """Excel runs a cell that starts like a formula, unless an apostrophe leads it."""
    text = text if text.isprintable() else printable(text)
    return (
        f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@", "−", "–", "—", "±")) else text
    )
