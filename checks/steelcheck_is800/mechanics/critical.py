"""Elastic critical loads of a run whose section changes, by cubic finite elements."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from steelcheck import Section

Pieces: TypeAlias = tuple[tuple[float, float, Section, Section], ...]
"""Each piece's start and end along the run, and its section at each."""
Name: TypeAlias = Literal["z", "y", "u", "v"]

POISSON = 0.3
_OTHER: dict[Name, Name] = {"z": "y", "y": "z", "u": "v", "v": "u"}
_ELEMENTS = 8
_SLIVER = 1e-3
_AT = 0.5 + np.array([-1, 0, 1]) * math.sqrt(0.15)
_WEIGHTS = np.array([5, 8, 5]) / 18
_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])
_POWERS = np.array(
    [[(1, t, t * t, t**3), (0, 1, 2 * t, 3 * t * t), (0, 0, 2, 6 * t)] for t in _AT.tolist()]
)
# By derivative, Gauss point and freedom.
_SHAPES = np.einsum("pdk,fk->dpf", _POWERS, _HERMITE)


class Along(NamedTuple):
    """Properties at each Gauss point. `flare` is the rate of change of depth, over the depth."""

    own: Any
    lateral: Any
    It: Any
    Iw: Any
    Ze: Any
    yj: Any
    flare: Any


class Mesh(NamedTuple):
    """On a length of 1. `shapes` are (derivative, point, freedom), with two freedoms to a node."""

    places: Any
    weights: Any
    shapes: Any
    along: Along

    def energy(self, rigidity: Any, strain: Any) -> Any:
        return strain.T @ (strain * (self.weights * rigidity)[..., None])


@lru_cache(maxsize=4096)
def _measured(section: Section, axis: Name) -> tuple[float, ...]:
    own, other = section.about(axis), section.about(_OTHER[axis])
    return own.I, other.I, section.It, section.Iw, own.Ze, own.yj


def _plates(section: Section) -> list[float]:
    keys = section.definition
    lower = keys.get("bottom_width", keys["width"]), keys.get("bottom_tf", keys["tf"])
    return [keys["depth"], keys["tw"], keys["width"], keys["tf"], *lower]


def _of_plates(sizes: Any, axis: Name) -> Any:
    """How the properties of a welded I vary. Its two ends give their scale."""
    D, tw, b1, t1, b2, t2 = sizes
    d, h = D - t1 - t2, D - (t1 + t2) / 2
    areas, levels = np.array([b1 * t1, b2 * t2, d * tw]), np.array([D - t1 / 2, t2 / 2, t2 + d / 2])
    level = (areas * levels).sum(axis=0) / areas.sum(axis=0)
    Iz = (areas * ((levels - level) ** 2 + np.array([t1, t2, d]) ** 2 / 12)).sum(axis=0)
    top, bottom = t1 * b1**3 / 12, t2 * b2**3 / 12
    Iy, It = top + bottom, (b1 * t1**3 + b2 * t2**3 + d * tw**3) / 3
    Iw = top * bottom / Iy * h**2
    if axis == "z":
        return np.array([Iz, Iy, It, Iw, Iz / np.maximum(level, D - level), h])
    return np.array([Iy, Iz, It, Iw, Iy / np.maximum(b1, b2), h])


def _between(first: Section, last: Section, at: Any, span: float, axis: Name) -> Any:
    """The fields of `Along`, at fractions of a piece."""
    ends = np.array([_measured(first, axis), _measured(last, axis)]).T
    if first is last:
        return np.vstack([ends[:, :1].repeat(len(at), axis=1), 0 * at])
    start, end = np.array([_plates(first), _plates(last)])[:, :, None]
    shape = _of_plates(start + (end - start) * np.concatenate([(0, 1), at]), axis)
    scale, h = ends / shape[:, :2], shape[-1]
    values = shape[:, 2:] * (scale[:, :1] * (1 - at) + scale[:, 1:] * at)
    return np.vstack([values, (h[1] - h[0]) / span / h[2:]])


def inertia_along(first: Section, last: Section, at: Any, axis: Any) -> Any:
    """I at fractions of a tapered piece."""
    return _between(first, last, at, 1.0, axis)[0]


def _mesh(pieces: Pieces, low: float, high: float, axis: Name, elements: int = _ELEMENTS) -> Mesh:
    parts, sizes, points, length = [], [], [], high - low
    for start, end, first, last in pieces:
        left, right = max(start, low), min(end, high)
        if (share := (right - left) / length) > _SLIVER:
            count = math.ceil(elements * share - 1e-6)
            places = left + (right - left) * (np.arange(count)[:, None] + _AT).ravel() / count
            at = (places - start) / (end - start)
            parts.append(_between(first, last, at, (end - start) / length, axis))
            sizes += [share / count] * count
            points.append(places)
    h, each = np.array(sizes), np.arange(len(sizes))
    local = _SHAPES[:, None] / h[:, None, None] ** np.arange(3)[:, None, None, None]
    local[..., 1::2] *= h[:, None, None]
    shapes = np.zeros((3, len(h), len(_AT), 2 * len(h) + 2))
    for freedom in range(4):
        shapes[:, each, :, 2 * each + freedom] = local[..., freedom].swapaxes(0, 1)
    weights = (h[:, None] * _WEIGHTS).ravel()
    flat = shapes.reshape(3, len(weights), -1)
    return Mesh(np.concatenate(points), weights, flat, Along(*np.hstack(parts)))


def _stretches(pieces: Pieces, length: float, axis: Name) -> Iterator[Mesh]:
    """A length shorter than its pieces may lie anywhere along them; a longer has their shape."""
    low, high = pieces[0][0], pieces[-1][1]
    if not _SLIVER * (high - low) < length < 0.98 * (high - low):
        yield _mesh(pieces, low, high, axis)
        return
    starts = {low, (low + high - length) / 2, high - length}
    starts |= {min(piece[0], high - length) for piece in pieces}
    for start in starts:
        yield _mesh(pieces, start, start + length, axis)


def _held(shapes: Any, ends: tuple[int, ...]) -> Any:
    return np.delete(shapes, [(0, shapes.shape[-1] - 2)[end] for end in ends], axis=-1)


@lru_cache(maxsize=4096)
def equivalent_inertia(pieces: Pieces, length: float, axis: Name, pins: tuple[int, ...]) -> float:
    """The I of a uniform strut with the same critical load.

    `pins` are the ends with no moment, 0 and 1. With one of them, the other is held against
    rotation and the strut sways.
    """
    found = []
    for mesh in _stretches(pieces, length, axis):
        value, slope, _ = _held(mesh.shapes, pins)
        flexibility = np.linalg.solve(mesh.energy(1, slope), mesh.energy(1 / mesh.along.own, value))
        found.append(1 / np.linalg.eigvals(flexibility).real.max())
    return float(min(found)) * (2 / (len(pins) * math.pi)) ** 2


def _buckling_factors(mesh: Mesh, effective: float, moments: Any, yj: Any) -> Any:
    """Over E, for each row of `moments` at the Gauss points. Where M·yj is positive it steadies."""
    (twist, rate, curve), own = _held(mesh.shapes, (0, 1)), mesh.along
    # Flanges that converge bend sideways under a steady rate of twist too.
    warping = mesh.energy(own.Iw / effective**2, curve + 2 * own.flare[:, None] * rate)
    compliance = np.linalg.inv(warping + mesh.energy(own.It / (2 * (1 + POISSON)), rate))
    matrix = compliance @ mesh.energy((moments * effective) ** 2 / own.lateral, twist)
    if np.abs(yj).max() < 1e-3:
        return np.linalg.eigvals(matrix).real.max(axis=-1) ** -0.5
    # Wagner's term makes the problem quadratic in the load.
    scale = np.sqrt(np.trace(matrix, axis1=1, axis2=2))[:, None, None]
    unit = scale * np.eye(len(compliance))
    wagner = compliance @ mesh.energy(2 * moments * yj, rate)
    companion = np.block([[-wagner, matrix / scale], [unit, 0 * unit]])
    return 1 / np.linalg.eigvals(companion).real.max(axis=-1)


def critical_factors(
    pieces: Pieces, effective: float, axis: Name, sense: int, diagram: Callable[[Any], Any]
) -> Any:
    """Over E, the factor on each case of a `diagram`, which gives the moments at any places.

    `sense` is the sign of a moment that compresses the top, or 0 for the worse.
    """
    mesh = _mesh(pieces, pieces[0][0], pieces[-1][1], axis, _ELEMENTS + 4)
    moments, yj = diagram(mesh.places), mesh.along.yj
    moments = np.where(moments.any(axis=1, keepdims=True), moments, 1.0)
    senses = (sense or 1,) if sense or np.abs(yj).max() < 1e-3 else (1, -1)
    return np.min([_buckling_factors(mesh, effective, moments, way * yj) for way in senses], 0)


@lru_cache(maxsize=4096)
def critical_bending(
    pieces: Pieces, length: float, effective: float, axis: Name, sense: int
) -> tuple[float, float]:
    """Between forks `effective` apart, over E: the critical uniform moment, and uniform stress.

    `sense` is 1 with the top in compression, -1 with the bottom, and 0 for the worse.
    """
    found = []
    for mesh in _stretches(pieces, length, axis):
        own = mesh.along
        yj = sense * own.yj if sense else -np.abs(own.yj)
        found.append(_buckling_factors(mesh, effective, np.array([own.Ze**0, own.Ze]), yj))
    moment, stress = np.min(found, axis=0).tolist()
    return moment, stress
