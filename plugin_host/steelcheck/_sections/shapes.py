"""Sections from their dimensions, in mm. Impossible dimensions raise ValueError."""

import math

from . import outline as plane
from . import torsion
from .section import Element, Geometry, Section

_LARGEST = 20_000.0


def checked(name: str, *rules: tuple[bool, str], **sizes: float) -> list[float]:
    """The sizes as floats, once each is sensible and every rule holds."""
    for key, size in sizes.items():
        least = 0 if key in ("R1", "R2", "slope", "gap") else 0.1
        if not least <= size <= _LARGEST:
            raise ValueError(f"{name}: {key} is {size:g}, outside {least:g} to {_LARGEST:g} mm")
    for holds, problem in rules:
        if not holds:
            raise ValueError(f"{name}: {problem}")
    return [float(size) for size in sizes.values()]


def _flanged(
    name: str, shape: str, flanges: int, outstand: float, sizes: tuple[float, ...]
) -> list[float]:
    D, B, tw, tf, R1, _, slope = sizes
    taper = math.tan(math.radians(slope)) * outstand / 2 if 0 <= slope < 45 else math.inf
    return checked(
        name,
        (tw < B, f"the web of this {shape} is no thinner than its flange is wide"),
        (taper < tf, "the flange slopes to nothing before its tip"),
        (flanges * (tf + taper + R1) < D, "the flanges and root radii take up the whole depth"),
        **dict(zip(("D", "B", "tw", "tf", "R1", "R2", "slope"), sizes, strict=True)),
    )


def i_section(
    name: str,
    D: float,
    B: float,
    tw: float,
    tf: float,
    R1: float = 0,
    R2: float = 0,
    slope: float = 0,
) -> Section:
    """A rolled I. `slope` is in degrees from parallel; tf is halfway along the outstand."""
    D, B, tw, tf, *rest = _flanged(name, "I", 2, (B - tw) / 2, (D, B, tw, tf, R1, R2, slope))
    return Section(name, "I", D, B, tw, tf, _draw_i, rest[0], rest[1], rest[2])


def channel(
    name: str,
    D: float,
    B: float,
    tw: float,
    tf: float,
    R1: float = 0,
    R2: float = 0,
    slope: float = 0,
) -> Section:
    D, B, tw, tf, *rest = _flanged(name, "channel", 2, B - tw, (D, B, tw, tf, R1, R2, slope))
    return Section(name, "channel", D, B, tw, tf, _draw_channel, rest[0], rest[1], rest[2])


def tee(
    name: str,
    D: float,
    B: float,
    tw: float,
    tf: float,
    R1: float = 0,
    R2: float = 0,
    slope: float = 0,
) -> Section:
    D, B, tw, tf, *rest = _flanged(name, "tee", 1, (B - tw) / 2, (D, B, tw, tf, R1, R2, slope))
    return Section(name, "tee", D, B, tw, tf, _draw_tee, rest[0], rest[1], rest[2])


def angle(name: str, D: float, B: float, t: float, R1: float = 0, R2: float = 0) -> Section:
    """An angle with leg D along y and leg B along z."""
    rule = (t + R1 < min(D, B), "a leg is no wider than its thickness and root radius")
    D, B, t, R1, R2 = checked(name, rule, D=D, B=B, t=t, R1=R1, R2=R2)
    return Section(name, "angle", D, B, t, t, _draw_angle, R1, R2)


def rhs(name: str, D: float, B: float, t: float, radius: float | None = None) -> Section:
    """A square or rectangular tube. The outer corner radius is 2t unless given."""
    outer = min(2 * t if radius is None else radius, D / 2, B / 2)
    rule = (2 * t < min(D, B), "the walls fill the tube")
    D, B, t, outer = checked(name, rule, D=D, B=B, t=t, R1=outer)
    return Section(name, "rhs", D, B, t, t, _draw_rhs, outer, max(outer - t, 0.0))


def chs(name: str, D: float, t: float) -> Section:
    D, t = checked(name, (2 * t < D, "the wall fills the tube"), D=D, t=t)
    return Section(name, "chs", D, D, t, t, _draw_chs)


def flat(name: str, D: float, B: float) -> Section:
    """A solid rectangle, D along y."""
    D, B = checked(name, D=D, B=B)
    return Section(name, "flat", D, B, min(D, B), min(D, B), draw_flat)


def round_bar(name: str, D: float) -> Section:
    (D,) = checked(name, D=D)
    return Section(name, "round", D, D, D, D, _draw_round)


def _thicknesses(s: Section, outstand: float) -> tuple[float, float]:
    """Of the flange, at the web's face and at the tip."""
    taper = math.tan(math.radians(s.slope)) * outstand / 2
    return s.tf + taper, s.tf - taper


def _flange_corners(s: Section, face: float, edge: float) -> list[plane.Corner]:
    """The top right of a section, from the root fillet to the flange's outer corner."""
    root, tip = _thicknesses(s, edge - face)
    top = s.D / 2
    slope, radius = math.radians(s.slope), min(s.R2, (edge - face) / 2)
    centre = top - tip - radius * math.tan(slope) + radius / math.cos(slope)
    if centre <= top:
        return [(face, top - root, s.R1), (edge, top - tip, radius), (edge, top, 0)]
    # A toe radius larger than the tip runs out on the flange's outer face.
    start, end = slope - math.pi / 2, math.asin((top - centre) / radius)
    turns = (start + (end - start) * k / 10 for k in range(11))
    toe = [(edge - radius * (1 - math.cos(a)), centre + radius * math.sin(a), 0.0) for a in turns]
    return [(face, top - root, s.R1), *toe]


def _flip(corners: list[plane.Corner], z: int, y: int) -> list[plane.Corner]:
    return [(z * a, y * b, radius) for a, b, radius in reversed(corners)]


def _draw_i(s: Section) -> Geometry:
    top = _flange_corners(s, s.tw / 2, s.B / 2)
    right = _flip(top, 1, -1) + top
    ring = plane.rounded(right + _flip(right, -1, 1))
    root, tip = _thicknesses(s, (s.B - s.tw) / 2)
    It = 2 * torsion.tee_flange(s.B, s.tw, root, tip, s.R1) + (s.D - 2 * root) * s.tw**3 / 3
    # The mid-lines of sloping flanges meet the web at the root, which sets their lever arm.
    Iw = plane.second_moments((ring,))[1] * (s.D - root) ** 2 / 4
    level, clear = (s.D - s.tf) / 2, s.D / 2 - s.tf - s.R1
    elements = [
        Element("outstand", (0, y), (z, y), s.tf)
        for y in (level, -level)
        for z in (s.B / 2, -s.B / 2)
    ]
    elements.append(Element("internal", (0, -clear), (0, clear), s.tw))
    return Geometry((ring,), tuple(elements), It, It / max(s.tf, s.tw), Iw)


def _draw_channel(s: Section) -> Geometry:
    top = [*_flange_corners(s, s.tw, s.B), (0, s.D / 2, 0)]
    root, tip = _thicknesses(s, s.B - s.tw)
    It = 2 * torsion.corner_flange(s.B, s.tw, root, tip, s.R1) + (s.D - 2 * root) * s.tw**3 / 3
    Iw, offset = torsion.channel_warping(s.D, s.B, s.tw, root, tip)
    level, clear = (s.D - s.tf) / 2, s.D / 2 - s.tf - s.R1
    elements = (
        *(Element("outstand", (0, y), (s.B, y), s.tf) for y in (level, -level)),
        Element("channel-web", (s.tw / 2, -clear), (s.tw / 2, clear), s.tw),
    )
    ring = plane.rounded(_flip(top, 1, -1) + top)
    return Geometry((ring,), elements, It, It / max(s.tf, s.tw), Iw, (s.tw / 2 - offset, 0))


def _draw_tee(s: Section) -> Geometry:
    right = [(s.tw / 2, -s.D / 2, 0), *_flange_corners(s, s.tw / 2, s.B / 2)]
    root, tip = _thicknesses(s, (s.B - s.tw) / 2)
    stem = (s.D - root) * s.tw**3 / 3 - 0.105 * s.tw**4
    It = torsion.tee_flange(s.B, s.tw, root, tip, s.R1) + max(stem, 0)
    Iw = (s.B * s.tf) ** 3 / 144 + ((s.D - s.tf / 2) * s.tw) ** 3 / 36
    level = (s.D - s.tf) / 2
    elements = (
        *(Element("outstand", (0, level), (z, level), s.tf) for z in (s.B / 2, -s.B / 2)),
        Element("stem", (0, s.D / 2), (0, -s.D / 2), s.tw),
    )
    ring = plane.rounded(right + _flip(right, -1, 1))
    return Geometry((ring,), elements, It, It / max(s.tf, s.tw), Iw, (0, level))


def _draw_angle(s: Section) -> Geometry:
    t = s.tw
    ring = plane.rounded(
        [(0, 0, 0), (s.B, 0, 0), (s.B, t, s.R2), (t, t, s.R1), (t, s.D, s.R2), (0, s.D, 0)]
    )
    It = torsion.corner_flange(s.B, t, t, t, s.R1) + (s.D - t) * t**3 / 3
    Iw = t**3 * ((s.D - t / 2) ** 3 + (s.B - t / 2) ** 3) / 36
    legs = (
        Element("leg", (t / 2, 0), (t / 2, s.D), t),
        Element("leg", (0, t / 2), (s.B, t / 2), t),
    )
    return Geometry((ring,), legs, It, It / t, Iw, (t / 2, t / 2))


def _draw_rhs(s: Section) -> Geometry:
    t = s.tw
    rings = (plane.rectangle(s.B, s.D, s.R1), plane.rectangle(s.B - 2 * t, s.D - 2 * t, s.R2)[::-1])
    radius = (s.R1 + s.R2) / 2
    cell = (s.B - t) * (s.D - t) - (4 - math.pi) * radius**2
    perimeter = 2 * (s.B + s.D - 2 * t) - 2 * (4 - math.pi) * radius
    z, y = (s.B - t) / 2, (s.D - t) / 2
    b, d = max(z - t, t / 2), max(y - t, t / 2)
    walls = (
        *(Element("internal", (-b, level), (b, level), t) for level in (y, -y)),
        *(Element("internal", (side, -d), (side, d), t) for side in (z, -z)),
    )
    It = 4 * cell**2 * t / perimeter + perimeter * t**3 / 3
    return Geometry(rings, walls, It, 2 * cell * t, closed=True)


def _draw_chs(s: Section) -> Geometry:
    bore = s.D - 2 * s.tw
    It = math.pi * (s.D**4 - bore**4) / 32
    wall = Element("tube", (0, -s.D / 2), (0, s.D / 2), s.tw)
    rings = (plane.circle(s.D), plane.circle(bore)[::-1])
    return Geometry(rings, (wall,), It, 2 * It / s.D, closed=True)


def draw_flat(s: Section) -> Geometry:
    long, short = max(s.D, s.B), s.tw
    Wt = (long * short) ** 2 / (3 * long + 1.8 * short)
    return Geometry((plane.rectangle(s.B, s.D),), (), torsion.plate(s.D, s.B), Wt)


def _draw_round(s: Section) -> Geometry:
    It = math.pi * s.D**4 / 32
    return Geometry((plane.circle(s.D),), (), It, 2 * It / s.D)
