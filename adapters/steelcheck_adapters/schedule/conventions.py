"""The units, sign and load level that a table's titles and notes give it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from steelcheck import Unread, unit_factor, words

from .._shared.notes import note_of
from .._shared.tables import Column, Table
from .headings import FORCES
from .layout import Layout

_LIKE = {"force": "kN", "moment": "kNm", "length": "m"}
_SPELT = {"kn": "kN", "mn": "MN", "mt": "MT", "n": "N"}
_SHORTEST = 100.0
"""In mm. "All dimensions are in mm" does not make a member of length 3.5 that short."""


@dataclass
class Stated:
    """What is said, and the text that says it."""

    values: dict[str, str] = field(default_factory=dict)
    """The unit of force, moment and length, and under `sign` what is positive."""
    texts: dict[str, str] = field(default_factory=dict)
    unclear: dict[str, str] = field(default_factory=dict)
    """The text that leaves the sign or the unit in doubt."""


def stated(own: Iterable[str], general: Iterable[str] = (), nearby: Iterable[str] = ()) -> Stated:
    """A table's own notes win over `general` ones. Those of `nearby` tables only raise doubts."""
    said, wider, other = _fold(own), _fold(general), _fold(nearby)
    for topic, text in wider.unclear.items():
        if ("sign" if topic == "sign" else "force") not in said.values:
            said.unclear.setdefault(topic, text)
    said.values, said.texts = wider.values | said.values, wider.texts | said.texts
    for kind, usual in (("sign", "tension"), ("force", "kN")):
        if kind not in said.values and not _same(other.values.get(kind, usual), usual, kind):
            said.unclear.setdefault(kind.replace("force", "unit"), other.texts[kind])
    return said


def _fold(texts: Iterable[str]) -> Stated:
    said = Stated()
    for text in texts:
        note = note_of(text)
        for topic in note.unclear & {"sign", "unit"}:
            said.unclear.setdefault(topic, text)
        for kind, value in (
            note.units | ({"sign": note.positive} if note.positive else {})
        ).items():
            value = "-".join(_SPELT.get(word, word) for word in value.split("-"))
            said.texts.setdefault(kind, text)
            if _same(said.values.setdefault(kind, value), value, kind):
                continue
            if kind in ("length", "displacement"):
                # The longer is the safe one, and a length that is far too long is refused.
                said.values[kind] = max(value, said.values[kind], key=lambda u: unit_factor(u, "m"))
            else:
                said.unclear["sign" if kind == "sign" else "unit"] = text
    # "Sign convention" may head the line that gives it.
    if "sign" in said.values and re.fullmatch(
        r"(?i)\W*sign conventions?\W*", said.unclear.get("sign", "")
    ):
        del said.unclear["sign"]
    return said


def _same(first: str, second: str, kind: str) -> bool:
    like = _LIKE.get(kind)
    return unit_factor(first, like) == unit_factor(second, like) if like else first == second


def give_units(table: Table, layout: Layout, said: Stated) -> list[Unread]:
    """Put the stated units on the columns that have none, and give what remains in doubt."""
    unread = []
    force = said.values.get("force", "")
    moment = said.values.get("moment") or _moment_unit(force, said.values.get("length", ""))
    heavy = [c for c in layout.force_columns if _is_tonnes(c.unit)]
    raised = force or moment or heavy or "unit" in said.unclear
    for name, parts in layout.forces.items() if raised else ():
        of_force = FORCES[name] == "kN"
        unit = force if of_force else moment
        for place, part in enumerate(parts):
            if part.column.unit or not _has_bare_numbers(table, part.column):
                continue
            parts[place] = replace(part, column=replace(part.column, unit=unit))
            text = said.unclear.get("unit") or ("" if unit else said.texts.get("force", ""))
            if not (text or unit) and name not in layout.mapped:
                text = heavy[0].heading if heavy else said.texts.get("moment", "")
                text = "" if not heavy and _same(moment or "kNm", "kNm", "moment") else text
            if text:
                heading = part.column.heading
                unread.append(
                    Unread(
                        name_of(text),
                        f"The table says '{text[:120]}', and column '{heading}' has no unit: head "
                        f"it '{heading} [{FORCES[name]}]', or as it should be",
                    )
                )
    if length := said.values.get("length"):
        _give_length_unit(table, layout, length)
    return unread


def _is_tonnes(unit: str) -> bool:
    like = "kN" if words.measures(unit, "kN") else "kNm"
    return words.measures(unit, like) and 9 < unit_factor(unit, like) / unit_factor(like, like) < 10


def _has_bare_numbers(table: Table, column: Column) -> bool:
    """Whether some cell that is not zero has no unit of its own."""
    texts = table.texts(column).drop_nulls()
    own = texts.str.contains(r"(?i)\d\s*(?:k[ngi]|m[nt]|ton|lb|n|tf|t[-. ]?m)")
    return bool((texts.str.contains("[1-9]") & ~own).any())


def _moment_unit(force: str, length: str) -> str:
    """That which goes with a unit of force, where only one does."""
    if force and unit_factor(force, "kN") in (1e3, 1e6, unit_factor("t", "kN")):
        return "kNm" if force == "kN" else f"{force}-m"
    return f"{force}-m" if force and length and unit_factor(length, "m") == 1e3 else ""


def _give_length_unit(table: Table, layout: Layout, unit: str) -> None:
    size = unit_factor(unit, "m")
    bare = {
        name: column
        for name, column in layout.found.items()
        if not column.unit
        and (name == "station" or getattr(layout.parameters.get(name), "unit", "") in ("m", "mm"))
        and not table.texts(column).str.contains(r"[^\d\s.,eE+−–-]").any()
    }
    largest = {}
    for name, column in bare.items():
        texts = table.texts(column)
        digits = table.with_texts(
            column, texts.set(~texts.str.contains(r"\d").fill_null(False), None)
        )
        largest[name] = float(np.abs(np.nan_to_num(digits.numbers(column))).max(initial=0))
    ends = [name for name in bare if re.fullmatch("[xyz][12]", name)]
    largest |= dict.fromkeys(ends, max((largest[name] for name in ends), default=0))
    for name, column in bare.items():
        small = name in layout.parameters and layout.parameters[name].unit == "mm"
        if largest[name] < 1 if small else largest[name] * size >= _SHORTEST:
            layout.found[name] = replace(column, unit=unit)


def name_of(text: str) -> str:
    """A text's first words, as the user may list them in `set_aside`."""
    return " ".join(re.sub(r"""[*?\[\]"\\]""", " ", text).split()[:6])
