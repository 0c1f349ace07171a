"""Table 2: the class of a section, and what is left of a slender one."""

import math
from functools import lru_cache, reduce
from itertools import compress

import numpy as np

from steelcheck import Axis, Batch, Element, Real, Section, given, step

from ..mechanics.actions import Plane, compression, per_batch, plain
from ..mechanics.anatomy import distinct, is_compressed, is_upright, reduced_modulus, webs
from ..mechanics.runs import struts, thrust
from ..steel import find_steel
from . import clauses

CLASSES = ("plastic", "compact", "semi-compact", "slender")
THIN_WEB = 67
_ROLLED_OUTSTAND = (9.4, 10.5, 15.7)
_LIMITS = {
    "outstand": _ROLLED_OUTSTAND,
    "welded outstand": (8.4, 9.4, 13.6),
    "internal": (29.3, 33.5, 42),
    "channel-web": (42, 42, 42),
    "leg": _ROLLED_OUTSTAND,
    "stem": (8.4, 9.4, 18.9),
    "tube": (42, 52, 146),
}
_TUBE_IN_COMPRESSION = 88
_BOTH_LEGS = 25


def _kind(element: Element) -> str:
    return "welded outstand" if element.welded and element.kind == "outstand" else element.kind


def element_limits(element: Element) -> tuple[str, tuple[float, float, float]]:
    """Its row of Table 2, and that row's limits in units of ε, or for a tube of ε²."""
    return _kind(element), _LIMITS[_kind(element)]


def _is_web(element: Element) -> bool:
    return element.kind == "internal" and is_upright(element)


def web_yield(batch: Batch, t: float) -> Real:
    """fyw. A welded section's fy is that of its thickest plate, and a thinner one may have more."""
    if batch.section.built_up not in ("welded-i", "welded-box") or batch.get("fy") is not None:
        return batch.fy
    return _web_step(batch, find_steel({"grade": batch.get("grade")}, t).fy)


@per_batch
def _web_step(batch: Batch, fy: float) -> Real:
    return step("fyw", fy, "MPa", "Table 1", "Of the web") if fy > batch.fy else batch.fy


@per_batch
def thin_webs(batch: Batch, axis: Axis) -> tuple[Element, ...]:
    """Webs prone to shear buckling, which 8.2.1.1 leaves out of the bending strength."""
    return tuple(
        web
        for web in webs(axis)
        if web.b / web.t > THIN_WEB * (250 / float(web_yield(batch, web.t))) ** 0.5
    )


def _off_centre(axis: Axis, web: Element) -> tuple[float, float]:
    """The r1 and r2 of a web that pure bending compresses over more than half its depth."""
    near, far = sorted((web.root[1], web.tip[1]), key=abs)
    r1 = min(abs(2 * axis.plastic_level - near - far) / web.b, 1.0)
    return round(r1, 3), round((1 + near / far) / 2, 3)


def _web_limits(
    batch: Batch, axis: Axis, web: Element, eps: Real, P: Real
) -> tuple[Real, Real, Real]:
    (r1, r2), compressed = _off_centre(axis, web), plain(P).any()
    # No axial force takes the limits below 42ε, and tension only raises them.
    if web.b / web.t > 42 * eps and compressed:
        design = batch.fy / clauses.GAMMA_M0
        area = given("Aw", sum(item.b * item.t for item in webs(axis)))
        own1, own2 = P / (area * design), P / (batch.section.A * design)
        return clauses.web_limits(
            eps,
            step("r1", own1 + r1 if r1 else own1, clause="Table 2"),
            step("r2", own2 + r2 if r2 else own2, clause="Table 2"),
        )
    if compressed:
        return 42 * eps, 42 * eps, 42 * eps
    return clauses.web_limits(eps, r1, r2) if r1 or r2 else (84 * eps, 105 * eps, 126 * eps)


@lru_cache(maxsize=64)
def _compressible(axis: Axis) -> list[Element]:
    """One of each kind of element that bending in either sense would compress."""
    return [e for e in distinct(axis.elements) if is_compressed(e, 1) or is_compressed(e, -1)]


@per_batch
def section_class(batch: Batch, plane: Plane, whole: bool = False) -> Real:
    """1 to 4 in bending about this axis, in the worse sense.

    It is with each row's compression, or for the `whole` member with the greatest in its runs.
    """
    P = thrust(batch) if whole else compression(batch).rows
    eps, axis, classes = clauses.epsilon(batch.fy), plane.axis, []
    idle = thin_webs(batch, axis)
    for element in _compressible(axis):
        if element in idle:
            continue
        web = _is_web(element)
        width, name = (
            ("d", "web") if web else ("D" if element.kind == "tube" else "b", _kind(element))
        )
        ratio = step(
            f"{width}/t", given(width, element.b) / given("t", element.t), title=name.capitalize()
        )
        unit = eps**2 if element.kind == "tube" else eps
        if web:
            first, second, third = _web_limits(batch, axis, element, eps, P)
        else:
            first, second, third = (limit * unit for limit in _LIMITS[name])
        within = [np.less_equal(ratio, limit) for limit in (first, second, third)]
        number = np.where(within[0], 1, np.where(within[1], 2, np.where(within[2], 3, 4)))
        classes.append(step(f"class,{name.split()[-1]}", number, "", "Table 2", labels=CLASSES))
    if any(element.kind == "leg" for element in axis.elements) and plain(P).any():
        # Table 2 knows no angle better than semi-compact under axial compression.
        classes.append(np.where(plain(P) > 0, 3, 1))
    worst = reduce(np.maximum, classes) if classes else 1
    return step("class", worst, "", "3.7.2", f"In bending about {plane.name}", CLASSES)


@lru_cache(maxsize=1024)
def effective_modulus(axis: Axis, fy: float, idle: tuple[bool, ...]) -> Real:
    """Ze without the `idle` of its webs, nor any width beyond the semi-compact limit."""
    eps = math.sqrt(250 / fy)

    def lost(element: Element, sense: int) -> float:
        if element in compress(webs(axis), idle):
            return element.b
        if not is_compressed(element, sense):
            return 0.0
        most = _LIMITS[_kind(element)][2] * eps
        if _is_web(element):
            most = clauses.web_limits(eps, *_off_centre(axis, element))[2]
        return element.b - most * element.t

    if axis.section.shape == "chs":
        return axis.Ze * min(_LIMITS["tube"][2] * eps**2 * axis.section.tw / axis.section.D, 1)
    return reduced_modulus(axis, lost)


@per_batch
def effective_area(batch: Batch) -> Real:
    """7.3.2: the gross area, less the width beyond the limits for axial compression."""
    section, eps = batch.section, clauses.epsilon(batch.fy)
    own: Section = section.about("z").section
    if own.shape == "chs":
        share = _TUBE_IN_COMPRESSION * eps**2 * section.tw / section.D
        area = section.A * share if share < 1 else None
    else:
        losses = _plate_losses(own, eps) + _angle_losses(own, eps)
        area = section.A - reduce(np.add, losses) if losses else None
    if area is None:
        return step("Ae", section.A, "mm2", "7.3.2", "No element is slender")
    batch.assume(
        "Slender in compression: the width beyond the semi-compact limit is left out",
        struts(batch),
    )
    least = 0.001 * section.A
    return step("Ae", area if area > least else least, "mm2", "7.3.2", "Slender in compression")


def axial_class(batch: Batch) -> list[Real]:
    """For the sheet: each element against its limit in compression, and the class that follows."""
    section, eps, steps = batch.section.about("z").section, clauses.epsilon(batch.fy), []
    for element in distinct(section.elements):
        kind = _kind(element)
        most = _TUBE_IN_COMPRESSION * eps**2 if kind == "tube" else _LIMITS[kind][2] * eps
        steps.append(
            step("b/t", given("b", element.b) / given("t", element.t), title=kind.capitalize())
        )
        steps.append(step("limit", most, clause="Table 2"))
    for angle in _angles(section)[:1]:
        steps.append(
            step("(b+d)/t", (given("b", angle.B) + given("d", angle.D)) / given("t", angle.tw))
        )
        steps.append(step("limit", _BOTH_LEGS * eps, clause="Table 2"))
    slender = float(effective_area(batch)) < section.A
    labels = ("", "", "semi-compact or better", "slender")
    return [*steps, step("class", 3 + slender, "", "3.7.2", "In compression", labels)]


def _angles(section: Section) -> list[Section]:
    return [
        item for item in (section, *(p.section for p in section.parts)) if item.shape == "angle"
    ]


def _plate_losses(section: Section, eps: Real) -> list[Real]:
    plates = [(_kind(e), round(e.b, 6), e.t) for e in section.elements if e.kind != "leg"]
    counts = [(own, plates.count(own)) for n, own in enumerate(plates) if own not in plates[:n]]
    return [
        step(
            "ΔA",
            count * (given("b", b) - _LIMITS[kind][2] * eps * given("t", t)) * given("t", t),
            "mm2",
            "3.7.2",
            f"Slender {kind}",
        )
        for (kind, b, t), count in counts
        if b > _LIMITS[kind][2] * float(eps) * t
    ]


def _angle_losses(section: Section, eps: Real) -> list[Real]:
    angles = _angles(section)
    if not angles:
        return []
    b, d, t = given("b", angles[0].B), given("d", angles[0].D), given("t", angles[0].tw)
    most = _ROLLED_OUTSTAND[2] * eps * t
    each = np.maximum(b - most, 0) + np.maximum(d - most, 0)
    excess = np.maximum(each, b + d - _BOTH_LEGS * eps * t)
    return (
        [step("ΔA", len(angles) * excess * t, "mm2", "3.7.2", "Slender legs")] if excess > 0 else []
    )
