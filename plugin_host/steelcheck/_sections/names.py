"""Section names as people write them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

_NUMBER = r"\d{1,6}(?:\.\d{1,4})?"
_SIZES = rf"{_NUMBER}(?:(?:[ _-]*[X@/][ _-]*|[ _-]+){_NUMBER})*"
_SERIES = r"[A-Z][A-Z ()._-]*?"
_NAME = re.compile(
    rf"(?P<series>{_SERIES})[ _-]*(?P<sizes>{_SIZES})[ _-]*\(?(?P<suffix>[A-Z]{{1,2}}\d?)?\)?"
)
# Most of a catalogue's own names, which need no tidying.
_AS_LISTED = re.compile(rf"([A-Z]{{1,4}}) ({_NUMBER}(?:x{_NUMBER}){{0,3}})", re.ASCII)
# As in 100x100x4 SHS, 100 NB (M), 114.3 OD x 4.5 and 305x165 UB 54.
_SERIES_AFTER = re.compile(
    rf"(?P<sizes>{_SIZES})[ _-]*(?P<series>(?!X)[A-Z][A-Z.]*?)"
    rf"(?:[ _-]*[X@]?[ _-]*(?P<more>{_SIZES})|(?:[ _(-]+|(?<=NB))(?P<suffix>[A-Z]{{1,2}})\)?)?"
)
_WORDS = (
    (r"\b(?:M\.? ?S\b\.?|ERW\b)|(?<![A-Z])(?:THK|THICK)\b\.?|\(IMP\)", " "),
    (r"(?:DIA\.?|ROD) +(?:ROD|BAR|ROUND|DIA\b\.?)|ROUND BAR", " ROD "),
    (r"^(ROD [\d. ]+)(?:ROD|BAR)$", r"\1"),
    (r"(?<![A-Z])(?:LIGHT|CLASS[ -]?A)\b(?: DUTY| CLASS)?", "L"),
    (r"(?<![A-Z])(?:MEDIUM|MED|CLASS[ -]?B)\b\.?(?: DUTY| CLASS)?", "M"),
    (r"(?<![A-Z])(?:HEAVY|HVY|CLASS[ -]?C)\b\.?(?: DUTY| CLASS)?", "H"),
)
_TUBE = re.compile(r"NB|OD|[CRS]HS")
_COUNT = re.compile(
    r"(?P<count>[124]|DOUBLE)"
    r"(?: ?NOS?\b\.?[ _-]*| ?X[ _-]*(?=[A-Z])|[ _/-]*(?=[A-Z])| ?- ?)(?P<part>.+)"
)
_COUNT_AFTER = re.compile(r"(?P<part>.+?)[ (-]+(?P<count>[124]) ?NOS?\.?\)?")
_ARRANGEMENTS = {
    "SLBB": r"SLBB|SHORT LEGS? (?:B/B|BACK TO BACK)",
    "B/B": r"LLBB|(?:LONG LEGS? )?(?:B ?[/-]? ?B|B ?TO ?B|B2B|BACK[ -]TO[ -]BACK)",
    "F/F": r"F ?[/-]? ?F|F ?TO ?F|T ?/ ?T|(FACE|FRONT|TOE)[ -]TO[ -]\1|BOX(?:ED)?",
    "STAR": r"STAR(?:RED)?",
}
_GAP = re.compile(rf"[ (.@-]*(?:WITH )?(?:(?<= )({_NUMBER}) ?GAP|GAP[ =]*({_NUMBER}))\)?$")
_NOT_A_SERIES = re.compile(r"\d.*|[^A-Z\d]")
_UNIT = re.compile(r"(?<=[\d ])(KGS?/M|MM)\b")
_WEIGHT = re.compile(rf"({_NUMBER}) ?N/M\b")
_MASS = re.compile(rf" ?\((?:@ ?)?({_NUMBER}) ?KGS?/M\)")
_SPELLINGS = str.maketrans(dict(zip("×*–−,∠", "XX--.L", strict=True)) | {"Ø": "ROD "})
_MAX_LENGTH = 80


class Name(NamedTuple):
    series: str
    sizes: tuple[float, ...]
    suffix: str
    rank: int = 0
    """Which of the masses that share the name, from 1 for the lightest, as in ISHB400-2."""


class Compound(NamedTuple):
    """As in 2ISMC 200 F/F. `arrangement` is B/B, SLBB, F/F or STAR, if one is written."""

    number: int
    part: str
    arrangement: str
    gap: float | None


def tidy(text: str) -> str:
    """Upper case, with one spelling of each separator."""
    text = unicodedata.normalize("NFKC", text).upper()
    text = _WEIGHT.sub(lambda found: f"{float(found[1]) / 9.81:.1f} KG/M", text)
    text = _MASS.sub(r" @\1", text)
    return " ".join(_UNIT.sub("", text.translate(_SPELLINGS)).split())


def squeezed(text: str) -> str:
    return re.sub(r"[ _]", "", tidy(text))


def leading_letters(text: str) -> str:
    """The start of a name, which all its spellings share."""
    series, _, size = text.partition(" ")
    if series.isascii() and series.isalpha() and size[:1].isdigit():
        return series.upper()
    return _NOT_A_SERIES.sub("", tidy(text))


def parse(text: str, aliases: Mapping[str, str]) -> Name | None:
    """An alias may give a suffix too, as "HEA": "HE A" does."""
    if listed := _AS_LISTED.fullmatch(text):
        series, _, suffix = aliases.get(listed[1], listed[1]).partition(" ")
        return Name(series, tuple(map(float, listed[2].split("x"))), suffix)
    text = tidy(text)
    found = _NAME.fullmatch(_plain(text)) if len(text) <= _MAX_LENGTH else None
    if not found:
        return None
    written = re.sub(r"[ ._-]", "", found["series"])
    series, _, suffix = aliases.get(written, written).partition(" ")
    sizes = tuple(map(float, re.findall(_NUMBER, found["sizes"])))
    name = Name(series, sizes, suffix + (found["suffix"] or ""))
    if len(sizes) == 2 and re.search(r"[_-][1-9]$", found["sizes"]):
        return name._replace(sizes=sizes[:1], rank=int(sizes[1]))
    return name


def _plain(text: str) -> str:
    """With the series first, and without the words that a drawing office adds."""
    if re.fullmatch(r"[A-Z]{1,4} ?[\d.X]+", text):
        return text
    for pattern, word in _WORDS:
        text = re.sub(pattern, word, text)
    if _TUBE.search(text):
        text = re.sub(r"\b(?:PIPE|TUBE)\b", " ", text)
    text = " ".join(text.split())
    if found := _SERIES_AFTER.fullmatch(text):
        sizes = "X".join(filter(None, (found["sizes"], found["more"])))
        return f"{found['series']} {sizes} {found['suffix'] or ''}".strip()
    return text


def compound(text: str) -> Compound | None:
    """The parts of a name that counts them, or that says how they stand."""
    text, gap, arrangement = tidy(text), None, ""
    if len(text) > _MAX_LENGTH:
        return None
    if found := _GAP.search(text):
        text, gap = text[: found.start()], float(found[1] or found[2])
    for word, pattern in _ARRANGEMENTS.items():
        if found := re.search(rf"[ (._-]*(?<![A-Z])(?:{pattern})\)?$", text):
            text, arrangement = text[: found.start()], word
            break
    if found := _COUNT_AFTER.fullmatch(text) or _COUNT.fullmatch(text):
        return Compound(int(found["count"].replace("DOUBLE", "2")), found["part"], arrangement, gap)
    return Compound(2, text, arrangement, gap) if arrangement else None
