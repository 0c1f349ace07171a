"""The forces of a member's runs, on which it is checked as a whole."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from steelcheck import Batch, Real, step

from ..parameters import END_FACTORS
from .actions import Plane, number, on_principal_axes, per_batch, plain, planes

_MODULI = {"z": "Zez", "y": "Zey"}


def _at_own_section(batch: Batch, name: str, action: str, over: str) -> Any:
    """Where the section changes: what gives it the run's greatest stress, up to the greatest."""
    run = batch.run(name)
    greatest = run.greatest(action)
    if run.prismatic:
        return greatest
    return np.minimum(greatest, run.greatest(action, over) * number(getattr(batch.section, over)))


@per_batch
def _axial(batch: Batch, name: str, action: str) -> Any:
    return _at_own_section(batch, name, action, "A")


@per_batch
def thrust(batch: Batch, axis: str = "") -> Real:
    """Per case, the compression for buckling about y or z; or with no axis, the greater."""
    y, z = (_axial(batch, name, "compression") for name in "yz")
    if not axis:
        return step("P", np.maximum(y, z), "kN", title="The greatest compression in the run")
    if batch.section.Izy or np.array_equal(y, z):
        return thrust(batch)
    title = f"The greatest compression in the run about {axis}"
    return step(f"P{axis}", y if axis == "y" else z, "kN", title=title)


@per_batch
def struts(batch: Batch) -> Any:
    """Per member: whether any case compresses its runs."""
    return plain(thrust(batch)).any(axis=0)


@per_batch
def pull(batch: Batch) -> Any:
    """Per case, the greatest tension in its runs."""
    return np.maximum(*(_axial(batch, name, "tension") for name in "yz"))


def moment_rows(batch: Batch, name: str, plane: Plane) -> Any:
    """The sizes of a plane's moments, all along a run."""
    run = batch.run(name)
    if not batch.section.Izy or on_principal_axes(batch):
        return np.abs(run.Mz if plane.major else run.My)
    angle = math.radians(batch.section.alpha)
    first, second = (run.Mz, run.My) if plane.major else (run.My, run.Mz)
    return np.abs(first * math.cos(angle)) + np.abs(second * math.sin(angle))


@per_batch
def run_moment(batch: Batch, name: str, plane: Plane, sign: str = "") -> Any:
    """Per case, the greatest moment in a run; or the greatest of one `sign`, "+" or "-"."""
    if plane.name not in _MODULI:
        return moment_rows(batch, name, plane).max(axis=0)
    return _at_own_section(batch, name, f"M{plane.name}{sign}", _MODULI[plane.name])


@per_batch
def peak_moment(batch: Batch, name: str, plane: Plane) -> Real:
    title = "The greatest in the run"
    if not batch.run(name).prismatic:
        title = "At this section, for the greatest stress in the run"
    return step(plane.symbol, run_moment(batch, name, plane), "kNm", title=title)


@per_batch
def bent(batch: Batch, plane: Plane) -> Any:
    """Per case: whether its runs have any moment in this plane."""
    return (run_moment(batch, "y", plane) > 0) | (run_moment(batch, "z", plane) > 0)


@per_batch
def beam_columns(batch: Batch) -> Any:
    """Cases with compression and bending."""
    major, minor = planes(batch)
    return (plain(thrust(batch)) > 0) & (bent(batch, major) | bent(batch, minor))


def sways(batch: Batch, axis: str) -> bool | None:
    found: bool | None = batch.get(f"sway_{axis}", batch.get("sway"))
    return found


def chosen_factor(batch: Batch, axis: str) -> Real:
    """K as given, or None."""
    factor = batch.get(f"k{axis}")
    return END_FACTORS.get(batch.get("ends")) if factor is None else factor


def moment_factor(
    batch: Batch, name: str, along: str, cases: Any, sway: float, clause: str
) -> Real:
    """Cm for the `cases` that use it, from the diagram of the run `along`.

    Both editions give 0.6 + 0.4ψ between end moments, with ψ positive in single curvature.
    """
    symbol = {"cmy": "Cmy", "cmz": "Cmz", "cmlt": "CmLT"}[name]
    if (chosen := batch.get(name)) is not None:
        return step(symbol, plain(chosen), title="Given")
    run, axis = batch.run(along), "y" if name == "cmy" else "z"
    used = cases & (run.greatest(f"M{axis}") > 0)
    if not used.any():
        return step(symbol, 1.0, clause=clause)
    first, last = run.ends(f"M{axis}")
    larger = np.maximum(first**2, last**2)
    linear = run.has_diagram & ~run.span_loaded[f"M{axis}"] & (larger > 0)
    linear = linear & (run.prismatic and not batch.section.Izy)
    batch.assume(
        "Cm = 1 where the end moments do not describe the unrestrained length", used & ~linear
    )
    if not linear.any():
        return step(symbol, 1.0, clause=clause)
    ratio = np.where(linear, first * last / larger, 1)
    psi = step(f"ψ{symbol[2:]}", ratio, title="Ratio of end moments")
    # A length factor over 1 is that of a member whose end moves sideways, braced frame or not.
    factor = chosen_factor(batch, axis)
    braced = np.asarray(sways(batch, axis) is False) & (factor is None or plain(factor) <= 1)
    used = used & linear
    batch.assume("Cm is from the end moments, in a frame that does not sway", used & braced)
    batch.assume(
        f"Cm is from the end moments, but at least {sway}: the frame may sway", used & ~braced
    )
    least = np.where(braced, 0.4, sway)
    return step(symbol, np.where(linear, np.maximum(0.6 + 0.4 * psi, least), 1), clause=clause)
