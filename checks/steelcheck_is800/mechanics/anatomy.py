"""What kind of section a member has, as the codes see it."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal

import numpy as np

from steelcheck import Axis, Batch, Element, Part, Real, Section

from .actions import number

ANGLE_PAIRS = ("double-angle", "star-angles")
SPACED = ("channels-back-to-back", "channels-face-to-face", "double-i", "box-angles")


def chords(section: Section) -> list[Part]:
    return [part for part in section.parts if part.role == "chord"]


def is_angled(section: Section) -> bool:
    """A single angle, or angles that meet a gusset by a leg."""
    return section.shape == "angle" or section.built_up in ANGLE_PAIRS


def is_solid(section: Section) -> bool:
    return section.shape in ("flat", "round")


def is_round(section: Section) -> bool:
    return section.shape in ("chs", "round")


def is_symmetric_i(section: Section) -> bool:
    """A rolled I, or a welded one with equal flanges and nothing added."""
    welded = section.built_up == "welded-i" and len(section.parts) == 3
    return section.shape == "I" or (welded and abs(section.about("z").yj) < 1e-3)


def tied_by(batch: Batch) -> str:
    """How the chords are joined: as given, or by the defaults; "" for a section of one piece."""
    section = batch.section
    if section.built_up not in (*ANGLE_PAIRS, *SPACED):
        return ""
    if chosen := batch.get("tied_by"):
        return str(chosen)
    if detailed := detailed_ties(batch):
        return detailed[0]
    touching = section.built_up == "channels-back-to-back" and not section.definition["gap"]
    return "tacks" if section.built_up in ANGLE_PAIRS or touching else ""


_DETAILS = {
    "lacing": ("lacing", "lacing_bar", "lacing_angle"),
    "battens": ("battens_spacing", "battens_depth", "battens_end_depth", "battens_thickness"),
    "plates": ("plates_spacing", "plates_depth", "plates_end_depth", "plates_thickness"),
    "tacks": ("tacks_spacing",),
}


def detailed_ties(batch: Batch) -> list[str]:
    """The kinds of tie whose sizes are given."""
    return [kind for kind, keys in _DETAILS.items() if any(batch.get(k) is not None for k in keys)]


def is_untacked(batch: Batch) -> bool:
    """Whether the parts of a pair or a star are left to act singly."""
    paired = batch.section.built_up in (*ANGLE_PAIRS, "channels-back-to-back")
    return paired and batch.get("tacked") is False and tied_by(batch) in ("tacks", "")


def is_covered(section: Section) -> bool:
    """Whether cover plates, whole or perforated, join the chords along both open faces."""
    plated = {"top_plate", "bottom_plate"} <= set(section.definition)
    return plated and section.built_up != "box-angles"


def is_upright(element: Element) -> bool:
    return abs(element.tip[1] - element.root[1]) > 0.99 * element.b


@lru_cache(maxsize=64)
def webs(axis: Axis) -> list[Element]:
    """The elements held along both edges that carry the shear of bending about this axis."""
    held = ("internal", "channel-web")
    return [element for element in axis.elements if element.kind in held and is_upright(element)]


def shear_area(section: Section, direction: Literal["y", "z"]) -> Real:
    """Av of IS 800:2007 8.4.1.1; for a built-up section, the sum over its parts."""
    if section.parts:
        return sum(number(_part_shear_area(part, direction)) for part in section.parts)
    match section.shape, direction:
        case "flat" | "round", _:
            return section.A
        case "chs", _:
            return 2 * section.A / math.pi
        case "rhs", _:
            side = section.D if direction == "y" else section.B
            return section.A * side / (section.B + section.D)
        case _, "y":
            return section.D * section.tw
        case "I" | "channel", _:
            return 2 * section.B * section.tf
        case _:
            return section.B * section.tf


def _part_shear_area(part: Part, direction: Literal["y", "z"]) -> Real:
    if part.section.shape == "flat":
        return part.section.A if (part.role == "web") == (direction == "y") else 0.0
    if part.role == "cover" and direction == "y":
        return 0.0
    return shear_area(part.section, "y" if (direction == "y") != part.turned else "z")


def reduced_modulus(axis: Axis, lost: Callable[[Element, int], float]) -> Real:
    """The least elastic modulus, in the worse sense, once each element loses `lost` of its width.

    `lost` gets the element and the sense (1 with the top in compression). An outstand loses its
    tip, a web the middle of its compressed depth, and any other element its middle.
    """
    moduli = []
    for sense in (1, -1):
        area, first, second = axis.section.A, 0.0, axis.I
        for element in axis.elements:
            if (width := min(lost(element, sense), element.b)) > 0:
                strip, height, own = _strip(element, width, sense)
                area, first = area - strip, first - strip * height
                second -= strip * height**2 + own
        shift = first / max(area, 1e-3 * axis.section.A)
        top, bottom = axis.fibres
        moduli.append((second - first * shift) / np.maximum(top - shift, bottom + shift))
    return number(np.maximum(np.minimum(*moduli), 1e-3 * axis.Ze))


def _strip(element: Element, width: float, sense: int) -> tuple[float, float, float]:
    """The area, height and own second moment of what an element loses."""
    root, tip = element.root[1], element.tip[1]
    rise = (tip - root) / element.b
    height = (root + tip) / 2
    if element.kind in ("outstand", "leg", "stem"):
        height = tip - rise * width / 2
    elif is_upright(element):
        far = max(sense * root, sense * tip)
        height = sense * min(max(far / 2, sense * height), far - width / 2)
    area = width * element.t
    return area, height, area * (rise * width) ** 2 / 12


def is_compressed(element: Element, sense: int) -> bool:
    """A round tube is one element, drawn as a diameter, and is compressed about any axis."""
    height = max(sense * element.root[1], sense * element.tip[1])
    return element.kind == "tube" or height > element.t / 2


def distinct(elements: Iterable[Element]) -> list[Element]:
    """One of each set of like elements, for the sheet."""
    seen, found = [], []
    for item in elements:
        heights = sorted(round(abs(end[1]), 3) for end in (item.root, item.tip))
        if (key := (item.kind, round(item.b, 3), item.t, heights)) not in seen:
            seen.append(key)
            found.append(item)
    return found
