"""An I of three plates, in closed form. Its sizes may be `Varied`, for many slices at once."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from .._base.varied import Varied
from . import torsion
from .compose import compose
from .section import Axis, Element, Geometry, Part, Section
from .shapes import draw_flat

SIZES = ("depth", "width", "tw", "tf", "bottom_width", "bottom_tf")


def sizes_of(definition: Mapping[str, Any]) -> list[Any]:
    lower = {"bottom_width": definition["width"], "bottom_tf": definition["tf"]}
    sizes = (definition[key] if key in definition else lower[key] for key in SIZES)
    return [size if type(size) is Varied else float(size) for size in sizes]


def _greater(first: Any, second: Any) -> Any:
    """Unlike `max`, it keeps slices together."""
    return np.maximum(first, second) if Varied in map(type, (first, second)) else max(first, second)


class _Plate(NamedTuple):
    across: float
    up: float
    y: float

    @property
    def A(self) -> float:
        return self.across * self.up

    @property
    def Iy(self) -> float:
        return self.up * self.across**3 / 12


class _Flat(Section):
    @property
    def A(self) -> float:
        return self.D * self.B

    @property
    def t_max(self) -> float:
        return self.tw


def _part(plate: _Plate, role: Literal["flange", "web"]) -> Part:
    sides = (plate.up, plate.across) if role == "web" else (plate.across, plate.up)
    name = "plates" if Varied in map(type, sides) else "plate {:g}x{:g}".format(*sides)
    t = min(sides)
    return Part(_Flat(name, "flat", plate.up, plate.across, t, t, draw_flat), 0.0, plate.y, role)


def _draw(section: Section) -> Geometry:
    return compose(section.parts, section.elements)


class WeldedI(Section):
    @classmethod
    def of(cls, name: str, definition: Mapping[str, Any], **rest: Any) -> WeldedI:
        D, top, tw, tf, bottom, _ = sizes_of(definition)
        B = _greater(top, bottom)
        return cls(
            name, "built-up", D, B, tw, tf, _draw, welded=True, definition=definition, **rest
        )

    @cached_property
    def _plates(self) -> tuple[_Plate, ...]:
        """The top flange, the bottom flange and the web, about the centroid."""
        D, b1, tw, t1, b2, t2 = sizes_of(self.definition)
        # From mid-depth, equal flanges cancel exactly.
        plates = (
            _Plate(b1, t1, (D - t1) / 2),
            _Plate(b2, t2, (t2 - D) / 2),
            _Plate(tw, D - t1 - t2, (t2 - t1) / 2),
        )
        level = sum(p.A * p.y for p in plates) / sum(p.A for p in plates)
        return tuple(_Plate(p.across, p.up, p.y - level) for p in plates)

    @cached_property
    def _centroid(self) -> tuple[float, float, float]:
        return sum(plate.A for plate in self._plates), 0.0, 0.0

    @cached_property
    def _second_moments(self) -> tuple[float, float, float]:
        Iz = sum(p.A * (p.y**2 + p.up**2 / 12) for p in self._plates)
        return Iz, sum(p.Iy for p in self._plates), 0.0

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        top, bottom, _ = self._plates
        return -self.B / 2, bottom.y - bottom.up / 2, self.B / 2, top.y + top.up / 2

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        top, bottom, web = self._plates
        return _part(top, "flange"), _part(bottom, "flange"), _part(web, "web")

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        *flanges, web = self._plates
        outstands = (
            Element("outstand", (side * self.tw, p.y), (side * p.across, p.y), p.up, welded=True)
            for p in flanges
            for side in (-0.5, 0.5)
        )
        root, tip = ((0.0, web.y + side * web.up) for side in (-0.5, 0.5))
        return *outstands, Element("internal", root, tip, self.tw, welded=True)

    @cached_property
    def It(self) -> float:
        return sum(torsion.plate(plate.across, plate.up) for plate in self._plates)

    @property
    def Wt(self) -> float:
        return self.It / self.t_max

    @cached_property
    def Iw(self) -> float:
        return sum(p.Iy * (p.y - self.shear_centre[1]) ** 2 for p in self._plates)

    @property
    def closed(self) -> bool:
        return False

    @cached_property
    def shear_centre(self) -> tuple[float, float]:
        return 0.0, round(sum(p.Iy * p.y for p in self._plates) / self.Iy, 6)

    @cached_property
    def _axes(self) -> dict[str, Axis]:
        return {"z": _Major(self, 0.0), "y": _Minor(self, -math.pi / 2)}


class _Major(Axis):
    section: WeldedI

    @property
    def elements(self) -> tuple[Element, ...]:
        return self.section.elements

    @property
    def I(self) -> float:  # noqa: E743
        return self.section.Iz

    @cached_property
    def fibres(self) -> tuple[float, float]:
        return self.section.bounds[3], -self.section.bounds[1]

    @cached_property
    def Ze(self) -> float:
        return self.I / cast(float, _greater(*self.fibres))

    @cached_property
    def _plastic(self) -> tuple[float, float]:
        top, bottom, web = plates = self.section._plates
        # How much of the web's area must change sides, and how much is left for a flange.
        excess = (top.A - bottom.A) / 2
        above, below = (_greater(side * excess - web.A / 2, 0.0) for side in (1, -1))
        level = web.y + (excess - above + below) / web.across
        level = level + above / top.across - below / bottom.across
        modulus = sum(
            side * p.across * (edge := p.y + side * p.up / 2 - level) * abs(edge) / 2
            for p in plates
            for side in (1, -1)
        )
        return round(level, 6), modulus

    @cached_property
    def yj(self) -> float:
        own = self.section
        third = sum(p.A * p.y * (p.y**2 + p.up**2 / 4 + p.across**2 / 12) for p in own._plates)
        return round(own.shear_centre[1] - third / (2 * own.Iz), 6)


class _Minor(Axis):
    section: WeldedI

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(
            Element(e.kind, (-e.root[1], e.root[0]), (-e.tip[1], e.tip[0]), e.t, e.welded)
            for e in self.section.elements
        )

    @property
    def I(self) -> float:  # noqa: E743
        return self.section.Iy

    @cached_property
    def fibres(self) -> tuple[float, float]:
        return self.section.B / 2, self.section.B / 2

    @cached_property
    def _plastic(self) -> tuple[float, float]:
        return 0.0, sum(p.A * p.across / 4 for p in self.section._plates)

    @property
    def yj(self) -> float:
        return 0.0
