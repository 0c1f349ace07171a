"""Where each kind of built-up section puts its parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, TypeAlias

from . import shapes
from .compose import Cell, compose
from .outline import extent
from .section import Element, Part, Section
from .welded import SIZES, WeldedI, sizes_of

Definition: TypeAlias = Mapping[str, Any]


@dataclass
class _Layout:
    """Parts about z = 0, and the lines along which a cover plate would be fixed to them."""

    parts: list[Part]
    fixings: tuple[float, float]
    plates: list[Element] = field(default_factory=list)
    cell: Cell | None = None
    walls: float = 0.0
    """The distance between two webs, which two cover plates would close into a box."""


def _part(definition: Definition, *kinds: str, key: str = "part") -> Section:
    part: Section = definition[key]
    if part.shape not in kinds or part.parts:
        raise ValueError(f"{key} '{part.name}' must be a rolled {' or '.join(kinds)}")
    return part


def _at_corner(part: Section, z: float, y: float, **flips: bool) -> Part:
    """The part with the corner that was its bottom left at (z, y)."""
    left, bottom = part.bounds[:2]
    across, up = (-bottom, -left) if flips.get("turned") else (-left, -bottom)
    return Part(
        part,
        z - across if flips.get("mirror_z") else z + across,
        y - up if flips.get("mirror_y") else y + up,
        "chord",
        **flips,
    )


def _mirrored(part: Part) -> list[Part]:
    return [replace(part, z=-part.z, mirror_z=not part.mirror_z), part]


def _double_angle(definition: Definition) -> _Layout:
    part, half = _part(definition, "angle"), definition["gap"] / 2
    turned = (definition["legs"] == "long") != (part.D >= part.B)
    line = half + (part.D if turned else part.B) / 2
    return _Layout(
        _mirrored(_at_corner(part, half, 0, mirror_y=True, turned=turned)), (-line, line)
    )


def _star(definition: Definition) -> _Layout:
    part, half = _part(definition, "angle"), definition["gap"] / 2
    corners = [(1, 1), (-1, -1), (-1, 1), (1, -1)][: definition["count"]]
    parts = [
        _at_corner(part, z * half, y * half, mirror_z=z < 0, mirror_y=y < 0) for z, y in corners
    ]
    return _Layout(parts, (0, 0))


def _box_angles(definition: Definition) -> _Layout:
    part, width, depth = _part(definition, "angle"), definition["width"], definition["depth"]
    _clear("width", width, 2 * part.B)
    _clear("depth", depth, 2 * part.D)
    top = _at_corner(part, width / 2, depth / 2, mirror_z=True, mirror_y=True)
    bottom = _at_corner(part, width / 2, -depth / 2, mirror_z=True)
    line = (width - part.B) / 2
    return _Layout(_mirrored(top) + _mirrored(bottom), (-line, line))


def _back_to_back(definition: Definition) -> _Layout:
    part, gap = _part(definition, "channel"), definition["gap"]
    line = (gap + part.B) / 2
    parts = _mirrored(_at_corner(part, gap / 2, -part.D / 2))
    return _Layout(parts, (-line, line), walls=gap + part.tw if gap else 0)


def _face_to_face(definition: Definition) -> _Layout:
    part, width = _part(definition, "channel"), definition["width"]
    _clear("width", width, 2 * part.B)
    line = (width - part.B) / 2
    parts = _mirrored(_at_corner(part, width / 2, -part.D / 2, mirror_z=True))
    layout = _Layout(parts, (-line, line), walls=width - part.tw)
    if width - 2 * part.B < 3 and definition.get("tied_by") == "welds":
        layout.cell = Cell(layout.walls, part.D - part.tf, part.tw, part.tf, part.tf)
    return layout


def _double_i(definition: Definition) -> _Layout:
    part, spacing = _part(definition, "I"), definition["spacing"]
    _clear("spacing", spacing, part.B)
    line = spacing / 2
    return _Layout(_mirrored(Part(part, line, 0)), (-line, line), walls=spacing)


def _plated(definition: Definition) -> _Layout:
    part = _part(definition, "I", "channel", "tee")
    if not ("top_plate" in definition or "bottom_plate" in definition):
        raise ValueError("give top_plate or bottom_plate, as [width, thickness]")
    if part.shape == "tee" and "bottom_plate" in definition:
        raise ValueError("a tee takes a top_plate only; for two flanges use welded-i")
    return _Layout([_at_corner(part, -part.B / 2, 0)], (-part.B / 2, part.B / 2))


def _i_with_channel(definition: Definition) -> _Layout:
    beam, cap = _part(definition, "I"), _part(definition, "channel", key="channel")
    if cap.D - 2 * cap.tf < beam.B:
        raise ValueError(
            f"the parts overlap: the {beam.B:g} mm flange of {beam.name} does not fit between "
            f"the flanges of {cap.name}"
        )
    lid = _at_corner(cap, -cap.D / 2, beam.D / 2 + cap.tw, turned=True, mirror_y=True)
    return _Layout([Part(beam, 0, 0), replace(lid, role="cover")], (-beam.B / 2, beam.B / 2))


# The slices of a taper have the same flanges, whose properties are then found once.
_flat = lru_cache(maxsize=256)(shapes.flat)


def _plate(width: float, thickness: float, y: float, role: Any) -> Part:
    return Part(_flat(f"plate {width:g}x{thickness:g}", thickness, width), 0, y, role)


def _held(width: float, t: float, y: float, lines: tuple[float, float]) -> list[Element]:
    """A level plate's elements: between the lines that hold it, and beyond them."""
    edge = width / 2
    left, right = max(lines[0], -edge), min(lines[1], edge)
    spans = [Element("internal", (left, y), (right, y), t, welded=True)]
    spans += [
        Element("outstand", (line, y), (tip, y), t, welded=True)
        for line, tip in ((left, -edge), (right, edge))
    ]
    return [span for span in spans if span.b > 1e-6]


def _welded(definition: Definition) -> _Layout:
    depth, width, tw, tf = (definition[key] for key in ("depth", "width", "tw", "tf"))
    lower, t_lower = definition.get("bottom_width", width), definition.get("bottom_tf", tf)
    box = definition["built_up"] == "welded-box"
    _clear("depth", depth, tf + t_lower + 1)
    _clear("width", min(width, lower), (2 if box else 1) * tw + 1)
    clear, half = depth - tf - t_lower, (min(width, lower) - tw) / 2
    lines = (-half, half) if box else (-tw / 2, tw / 2)
    layout = _Layout([], (-width / 2, width / 2))
    for size, t, y in ((width, tf, depth - tf / 2), (lower, t_lower, t_lower / 2)):
        layout.parts.append(_plate(size, t, y, "flange"))
        if box:
            inner = half - tw / 2
            layout.plates.append(Element("internal", (-inner, y), (inner, y), t, welded=True))
        layout.plates += [item for item in _held(size, t, y, lines) if item.kind == "outstand"]
    web = shapes.flat(f"plate {clear:g}x{tw:g}", clear, tw)
    for z in lines if box else (0.0,):
        layout.parts.append(Part(web, z, t_lower + clear / 2, "web"))
        layout.plates.append(Element("internal", (z, t_lower), (z, depth - tf), tw, welded=True))
    if box:
        layout.cell = Cell(2 * half, depth - (tf + t_lower) / 2, tw, tf, t_lower)
    return layout


def _clear(key: str, size: float, least: float) -> None:
    if size < least - 1e-9:
        raise ValueError(f"the parts overlap: {key} is {size:g} mm and must be at least {least:g}")


_COVERS = ("top_plate", "bottom_plate")
_PLATE_KEYS = ("depth", "width", "tw", "tf")
# Each kind's layout, the keys that it needs, and those that it may have.
KINDS: dict[str, tuple[Callable[[Definition], _Layout], tuple[str, ...], tuple[str, ...]]] = {
    "double-angle": (_double_angle, ("part", "gap", "legs"), ()),
    "star-angles": (_star, ("part", "gap", "count"), ()),
    "box-angles": (_box_angles, ("part", "width", "depth"), ()),
    "channels-back-to-back": (_back_to_back, ("part", "gap"), ()),
    "channels-face-to-face": (_face_to_face, ("part", "width"), ()),
    "double-i": (_double_i, ("part", "spacing"), ()),
    "plated-i": (_plated, ("part",), ()),
    "i-with-channel": (_i_with_channel, ("part", "channel"), ()),
    "welded-i": (_welded, _PLATE_KEYS, ("bottom_width", "bottom_tf")),
    "welded-box": (_welded, _PLATE_KEYS, ("bottom_width", "bottom_tf")),
}


def _cover(layout: _Layout, definition: Definition) -> None:
    _, bottom, _, top = extent(ring for part in layout.parts for ring in part.outline)
    hole = definition.get("perforation", 0.0)
    covers = []
    for key, face, way in (("top_plate", top, 1), ("bottom_plate", bottom, -1)):
        if key not in definition:
            continue
        width, t = definition[key]
        y = face + way * t / 2
        spaced = len(layout.parts) > 1 and layout.parts[0].role == layout.parts[1].role == "chord"
        if spaced and width < 2 * layout.fixings[1]:
            raise ValueError(
                f"{key} is {width:g} mm wide and does not reach the middle of the parts that it "
                f"joins; make it at least {2 * layout.fixings[1]:g}"
            )
        layout.plates += _held(width, t, y, layout.fixings)
        if hole:
            _clear(f"the width of {key} between its fixings", 2 * layout.fixings[1], hole + 1)
            strip = replace(_plate((width - hole) / 2, t, y, "cover"), z=(width + hole) / 4)
            layout.parts += _mirrored(strip)
            layout.plates += [
                Element("outstand", (line, y), (side * hole / 2, y), t, welded=True)
                for side, line in zip((-1, 1), layout.fixings, strict=True)
            ]
        else:
            layout.parts.append(_plate(width, t, y, "cover"))
            covers.append(t)
    if len(covers) == 2 and layout.walls:
        depth = top - bottom + sum(covers) / 2
        layout.cell = Cell(layout.walls, depth, layout.parts[0].section.tw, *covers)


def _build(name: str, definition: Definition) -> Section:
    kind = definition["built_up"]
    layout = KINDS[kind][0](definition)
    if not definition.keys().isdisjoint(_COVERS):
        _cover(layout, definition)
    elif kind == "welded-i":
        return WeldedI.of(name, definition)
    geometry = compose(layout.parts, layout.plates, layout.cell)
    left, bottom, right, top = extent(geometry.rings)
    welded = kind.startswith("welded")
    part = definition.get("part")
    return Section(
        name,
        "built-up",
        round(top - bottom, 9),
        round(right - left, 9),
        part.tw if part else definition["tw"],
        part.tf if part else definition["tf"],
        lambda _: geometry,
        welded=welded,
        series=part.series if part else "",
        definition=definition,
    )


def built_up(name: str, definition: Definition) -> Section:
    """A built-up section from its keys, with `part` and `channel` as sections."""
    optimum = [key for key, value in definition.items() if value == "optimum"]
    try:
        if not optimum:
            return _build(name, definition)
        return _at_optimum(name, definition, optimum[0])
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _at_optimum(name: str, definition: Definition, key: str) -> Section:
    """The section at the least value of `key` for which ry reaches rz."""
    if "part" not in definition:
        raise ValueError(f"{key} of a welded section must be a number")
    low = {"gap": 0.0, "width": 2 * definition["part"].B, "spacing": definition["part"].B}[key]
    # Moving the chords apart leaves Iz alone, and adds to Iy by the parallel-axis rule.
    closest = _build(name, {**definition, key: low})
    shortfall = closest.Iz - closest.Iy
    if shortfall > 0:
        chords = [part for part in closest.parts if part.role == "chord"]
        area, arm = sum(part.section.A for part in chords), abs(chords[0].z)
        if definition["built_up"] == "star-angles":
            raise ValueError("a star's gap adds alike to ry and rz; give it as a number")
        low += 2 * ((arm**2 + shortfall / area) ** 0.5 - arm)
    section = _build(name, {**definition, key: low, "optimum_of": key})
    return replace(section, notes=(f"{name}: the optimum {key} is {low:.1f} mm",))


def welded_i(
    name: str,
    D: float,
    B: float,
    tw: float,
    tf: float,
    bottom_B: float | None = None,
    bottom_tf: float | None = None,
) -> Section:
    """An I of three plates, D deep overall. The bottom flange is like the top unless given."""
    lower = {"bottom_width": bottom_B or B, "bottom_tf": bottom_tf or tf}
    return _of_plates(name, "welded-i", depth=D, width=B, tw=tw, tf=tf, **lower)


def welded_box(name: str, D: float, B: float, tw: float, tf: float) -> Section:
    return _of_plates(name, "welded-box", depth=D, width=B, tw=tw, tf=tf)


def _of_plates(name: str, kind: str, **sizes: float) -> Section:
    values = dict(zip(sizes, shapes.checked(name, **sizes), strict=True))
    return built_up(name, {"built_up": kind, **values})


def tapered(name: str, start: Section, end: Section) -> Section:
    """A welded I whose plates vary linearly along the member. It draws as its middle."""
    if not start.built_up == end.built_up == "welded-i":
        raise ValueError(f"{name}: only a welded I may taper")
    return slice_at(replace(start, name=name, taper=(start, end)), 0.5)


def slice_at(section: Section, fraction: float) -> Section:
    """A tapered member's section at a fraction of its length."""
    start, end = (own.definition for own in section.taper)
    ends = zip(SIZES, sizes_of(start), sizes_of(end), strict=True)
    sizes = {key: first + fraction * (last - first) for key, first, last in ends}
    sliced = built_up(section.name, {**start, **sizes})
    return replace(sliced, taper=section.taper, parameters=section.parameters, notes=section.notes)


def with_part(section: Section, part: Section) -> Section | None:
    """The same layout of another part, or None where that does not fit."""
    own = section.definition
    again = {own["optimum_of"]: "optimum"} if "optimum_of" in own else {}
    count = sum(item.role == "chord" for item in section.parts)
    added = [own["channel"].name] if "channel" in own else []
    added += ["{} {:g}x{:g}".format(key, *own[key]) for key in _COVERS if key in own]
    name = " + ".join([f"{count if count > 1 else ''}{part.name}", *added]).replace("_", " ")
    try:
        rebuilt = built_up(name, {**own, **again, "part": part})
    except ValueError:
        return None
    note = f"Built up as {section.name} is: {section.built_up}"
    return replace(rebuilt, parameters=section.parameters, notes=(note, *rebuilt.notes))
