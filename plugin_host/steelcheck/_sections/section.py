"""A cross-section. Every property comes from its outline, in mm; z is across and y is up."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from .._base.types import Array
from . import outline as plane

Shape: TypeAlias = Literal[
    "I", "channel", "angle", "tee", "rhs", "chs", "flat", "round", "built-up"
]

_KG_PER_M_PER_MM2 = 0.00785


@dataclass(frozen=True)
class Element:
    """A plate that may buckle locally, from its held edge `root` to `tip`, as (z, y)."""

    kind: Literal["outstand", "internal", "channel-web", "leg", "stem", "tube"]
    root: tuple[float, float]
    tip: tuple[float, float]
    t: float
    welded: bool = False

    @cached_property
    def b(self) -> float:
        # Rounded, so that a width which is just at a limit is not put over it by the centring.
        across, up = self.tip[0] - self.root[0], self.tip[1] - self.root[1]
        width: float = round((across**2 + up**2) ** 0.5, 9)
        return width


def moved(elements: Sequence[Element], move: Callable[[Array], Array]) -> tuple[Element, ...]:
    if not elements:
        return ()
    ends = move(np.array([(item.root, item.tip) for item in elements]).reshape(-1, 2, 2)).tolist()
    return tuple(
        Element(item.kind, tuple(root), tuple(tip), item.t, item.welded)
        for item, (root, tip) in zip(elements, ends, strict=True)
    )


@dataclass(frozen=True)
class Part:
    """A section within a built-up one, its centroid at (z, y).

    `turned` swaps its axes; the mirrors then reverse z or y.
    """

    section: Section
    z: float
    y: float
    role: Literal["chord", "cover", "flange", "web"] = "chord"
    mirror_z: bool = False
    mirror_y: bool = False
    turned: bool = False

    def place(self, points: Array) -> Array:
        """Points in the part's own axes, in those of the whole."""
        signs = (-1 if self.mirror_z else 1, -1 if self.mirror_y else 1)
        placed: Array = (points[..., ::-1] if self.turned else points) * signs + (self.z, self.y)
        return placed

    @property
    def outline(self) -> plane.Rings:
        way = -1 if self.mirror_z ^ self.mirror_y ^ self.turned else 1
        return tuple(self.place(ring)[::way] for ring in self.section.outline)


class Geometry(NamedTuple):
    """What a shape works out from its dimensions, in any axes parallel to z and y."""

    rings: plane.Rings
    elements: tuple[Element, ...]
    It: float
    Wt: float
    Iw: float = 0.0
    shear_centre: tuple[float, float] | None = None
    closed: bool = False
    parts: tuple[Part, ...] = ()


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section; make one with `steelcheck.shapes`.

    D and B are the overall depth (along y) and width. tw is the thickness of the web, and tf the
    mean thickness of the flange; an angle or a tube has the same in both. R1 and R2 are the root
    and toe radii, and `slope` that of the flange in degrees. An angle stands with its long leg up
    and its heel at the bottom left, a channel with its web on the left, a tee with its flange up.
    """

    name: str
    shape: Shape
    D: float
    B: float
    tw: float
    tf: float
    _draw: Callable[[Section], Geometry] = field(repr=False)
    R1: float = 0.0
    R2: float = 0.0
    slope: float = 0.0
    welded: bool = False
    series: str = ""
    listed_mass: float | None = None
    """The catalogue's kg/m, which tells apart sections of one name."""
    definition: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """For a built-up section, its keys as in the settings, with "optimum" worked out."""
    parameters: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """Parameters that its members take unless they have their own."""
    taper: tuple[Section, ...] = ()
    """For a tapered member or a slice of one, the sections at its start and end."""
    notes: tuple[str, ...] = ()

    @cached_property
    def _geometry(self) -> Geometry:
        return self._draw(self)

    @cached_property
    def _centroid(self) -> tuple[float, float, float]:
        return plane.area_and_centroid(self._geometry.rings)

    def _centred(self, points: Array) -> Array:
        centred: Array = points - self._centroid[1:]
        # Every check, and every later job of a script, sees this same array.
        centred.setflags(write=False)
        return centred

    @cached_property
    def outline(self) -> plane.Rings:
        """Rings of (z, y) about the centroid: anticlockwise around metal, clockwise in holes."""
        return tuple(map(self._centred, self._geometry.rings))

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return moved(self._geometry.elements, self._centred)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The parts of a built-up or welded section; none for a rolled one."""
        _, z, y = self._centroid
        return tuple(replace(part, z=part.z - z, y=part.y - y) for part in self._geometry.parts)

    @property
    def built_up(self) -> str:
        """The kind of built-up section, as in the settings, or ""."""
        return str(self.definition.get("built_up", ""))

    @property
    def A(self) -> float:
        return self._centroid[0]

    @cached_property
    def mass(self) -> float:
        """In kg/m."""
        return self.A * _KG_PER_M_PER_MM2

    @cached_property
    def t_max(self) -> float:
        """The thickest element, which sets the yield stress."""
        return max((part.section.t_max for part in self.parts), default=max(self.tw, self.tf))

    @cached_property
    def _second_moments(self) -> tuple[float, float, float]:
        Iz, Iy, Izy = plane.second_moments(self.outline)
        return Iz, Iy, Izy if abs(Izy) > 1e-9 * (Iz + Iy) else 0.0

    @property
    def Iz(self) -> float:
        return self._second_moments[0]

    @property
    def Iy(self) -> float:
        return self._second_moments[1]

    @property
    def Izy(self) -> float:
        return self._second_moments[2]

    @property
    def Iu(self) -> float:
        return (self.Iz + self.Iy) / 2 + math.hypot((self.Iz - self.Iy) / 2, self.Izy)

    @property
    def Iv(self) -> float:
        return self.Iz + self.Iy - self.Iu

    @property
    def alpha(self) -> float:
        """The angle from z to the major principal axis u, in degrees anticlockwise."""
        if not self.Izy:
            return 90.0 if self.Iy > self.Iz * (1 + 1e-9) else 0.0
        return math.degrees(math.atan2(-2 * self.Izy, self.Iz - self.Iy)) / 2

    @property
    def rz(self) -> float:
        return math.sqrt(self.Iz / self.A)

    @property
    def ry(self) -> float:
        return math.sqrt(self.Iy / self.A)

    @property
    def ru(self) -> float:
        return math.sqrt(self.Iu / self.A)

    @property
    def rv(self) -> float:
        """The least radius of gyration."""
        return math.sqrt(self.Iv / self.A)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least z and y, then the greatest."""
        return plane.extent(self.outline)

    def about(self, axis: Literal["z", "y", "u", "v"]) -> Axis:
        """The properties for bending about one axis."""
        if axis not in self._axes:
            angle = {"z": 0.0, "y": -90.0, "u": self.alpha, "v": self.alpha - 90}[axis]
            self._axes[axis] = Axis(self, math.radians(angle))
        return self._axes[axis]

    @cached_property
    def _axes(self) -> dict[str, Axis]:
        return {}

    @property
    def Zez(self) -> float:
        return self.about("z").Ze

    @property
    def Zey(self) -> float:
        return self.about("y").Ze

    @property
    def Zpz(self) -> float:
        return self.about("z").Zp

    @property
    def Zpy(self) -> float:
        return self.about("y").Zp

    @property
    def It(self) -> float:
        return self._geometry.It

    @property
    def Wt(self) -> float:
        """Torque over the peak St Venant shear stress."""
        return self._geometry.Wt

    @property
    def Iw(self) -> float:
        return self._geometry.Iw

    @property
    def closed(self) -> bool:
        """Whether it carries torsion as a tube."""
        return self._geometry.closed

    @cached_property
    def shear_centre(self) -> tuple[float, float]:
        """(z, y) from the centroid."""
        if self._geometry.shear_centre is None:
            return 0.0, 0.0
        z, y = self._centred(np.array(self._geometry.shear_centre)).round(6).tolist()
        return z, y

    def properties(self) -> dict[str, float]:
        """The figures that `steelcheck section` prints, each named with its unit."""
        left, _, _, top = self.bounds
        groups = {
            "mm": {"D": self.D, "B": self.B, "tw": self.tw, "tf": self.tf},
            "mm2": {"A": self.A},
            "kg_m": {"mass": self.mass},
            "mm4": {name: getattr(self, name) for name in ("Iz", "Iy", "Izy", "Iu", "Iv", "It")},
            "deg": {"alpha": self.alpha},
            "mm3": {name: getattr(self, name) for name in ("Zez", "Zey", "Zpz", "Zpy")},
            "mm6": {"Iw": self.Iw},
        }
        groups["mm"] |= {name: getattr(self, name) for name in ("rz", "ry", "ru", "rv")}
        # The handbooks measure to an angle's heel, and to the flange of any other section.
        Cz = self.D - top if self.shape == "angle" else top
        z0, y0 = self.shear_centre
        groups["mm"] |= {"r_min": self.rv, "Cz": Cz, "Cy": -left, "z0": z0, "y0": y0}
        groups["mm"] |= {
            key: self.definition[key]
            for key in ("gap", "width", "spacing")
            if key in self.definition
        }
        return {
            f"{name}_{unit}": value + 0.0
            for unit, values in groups.items()
            for name, value in values.items()
        }


@dataclass(frozen=True, eq=False)
class Axis:
    """A section seen with one of its centroidal axes level."""

    section: Section
    angle: float

    @cached_property
    def outline(self) -> plane.Rings:
        own = self.section.outline
        return plane.turned(own, self.angle) if self.angle else own

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return moved(self.section.elements, self._turn)

    def _turn(self, points: Array) -> Array:
        return plane.turned((points,), self.angle)[0].round(9)

    @cached_property
    def I(self) -> float:  # noqa: E743
        cos, sin, section = math.cos(self.angle), math.sin(self.angle), self.section
        return section.Iz * cos**2 + section.Iy * sin**2 - 2 * section.Izy * sin * cos

    @cached_property
    def fibres(self) -> tuple[float, float]:
        """The distances to the top and the bottom. The top is towards +y, or +z for axis y."""
        heights = np.concatenate(self.outline)[:, 1]
        return float(heights.max()), float(-heights.min())

    @cached_property
    def Ze(self) -> float:
        return self.I / max(self.fibres)

    @cached_property
    def _plastic(self) -> tuple[float, float]:
        return plane.plastic_axis(self.outline, self.section.A)

    @property
    def plastic_level(self) -> float:
        """The height of the plastic neutral axis above the centroid."""
        return self._plastic[0]

    @property
    def Zp(self) -> float:
        return self._plastic[1]

    @cached_property
    def yj(self) -> float:
        """The monosymmetry length with the top in compression; positive if that helps."""
        height = self._turn(np.array([self.section.shear_centre]))[0, 1]
        return round(float(height) - plane.third_moment(self.outline) / (2 * self.I), 6)
