"""Slab and gusseted bases under axial load: 7.4 of 2007, and 5.4 of 1984."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from steelcheck import Batch, Outcome, Real, Section, given, step

from ..mechanics.actions import compression, overall, per_batch, plain
from ..mechanics.anatomy import SPACED
from ..mechanics.edition import Edition
from ..mechanics.fixings import Choices, detail_fixing, rounded_up, stock_thickness, working_force
from ..parameters import BASE

_USUAL_FCK = 20.0
_FRICTION = 0.45
# A moment that adds more than this share to the edge pressure is no longer an axial load.
_SMALL_MOMENT = 0.1
_LEAST_PROJECTION = 50
_CLEAT_LEG = 115
_BOLTED_GUSSET = 16
_WELDED_GUSSET = 12


def check_base(batch: Batch, edition: Edition) -> Iterator[Outcome]:
    kind = batch.get("base")
    if kind is None and all(batch.get(item.name) is None for item in BASE):
        return
    if kind is None:
        gussets = batch.get("base_gusset_thickness") or batch.get("base_gusset_depth")
        kind = "gusseted" if gussets else "slab"
        batch.assume(f"Its base is {'gusseted' if gussets else 'a slab'}")
    if kind == "pocket":
        batch.incomplete("Pocket bases are not covered: check the base by other means")
        return
    if (here := _is_at_base(batch)).any():
        for outcome in _Base(batch, edition, kind == "gusseted").outcomes():
            yield replace(outcome, where=here & np.asarray(outcome.where))


@per_batch
def _stands_on_end(batch: Batch) -> Any:
    """Per member: whether its base is at its end, and not at its start."""
    chosen = batch.get("base_at")
    if chosen is not None:
        return np.full(len(batch.members), chosen == "end")
    drop = np.array([m.start[2] - m.end[2] if m.start and m.end else 0 for m in batch.members])
    if len(batch.station) > 1 or batch.section.taper:
        batch.assume("The base is at its start; see base_at", drop == 0)
    return drop > 0


@per_batch
def _is_at_base(batch: Batch) -> Any:
    """Per member: false for the slices of a taper that are above its base."""
    if not batch.section.taper:
        return np.ones(len(batch.members), bool)
    length = np.array(
        [m.span or own for m, own in zip(batch.members, plain(batch.length), strict=True)]
    )
    along = batch.station[0, 0] / length
    return np.where(_stands_on_end(batch), along > 0.999, along < 0.001)


def _at_base(batch: Batch, rows: Real) -> Any:
    """Per case, the value at the end that stands on the base; 0 for a slice above it."""
    return np.where(_stands_on_end(batch), plain(rows)[-1], plain(rows)[0]) * _is_at_base(batch)


def _clear_span(section: Section) -> float:
    """The plate's shorter span within the column, as if fixed at both sides."""
    if section.built_up == "channels-back-to-back":
        return float(section.definition["gap"])
    if section.built_up == "double-i":
        return float(section.definition["spacing"] - section.tw)
    # Held on four sides, a panel bends less than a strip of its span: 0.051 wl² if square.
    short, long = sorted((float(section.D), float(section.B)))
    share = 0.375 if section.shape == "chs" else min(0.62 * long / short, 1)
    return (short - 2 * float(section.tw)) * math.sqrt(share)


class _Base:
    def __init__(self, batch: Batch, edition: Edition, gusseted: bool) -> None:
        self.batch, self.edition, self.gusseted = batch, edition, gusseted
        self.clause, self.choices = edition.clauses["base"], Choices(batch, "base")
        self.loaded = compression(batch).cases & _is_at_base(batch)
        self.P = working_force(batch, edition, compression(batch).peak)
        fck, share = self.choices.given("fck"), self.choices.given("bearing")
        if fck is None:
            batch.assume(f"The base stands on concrete of fck {_USUAL_FCK:g} MPa")
        share = edition.bearing_share if share is None else share
        batch.assume(f"Bearing on the concrete is limited to {float(share):g} fck")
        self.bearing = step(
            "fb", share * given("fck", float(fck or _USUAL_FCK)), "MPa", self.clause
        )
        section = batch.section
        self.depth, self.width = section.D, section.B
        if gusseted:
            self.fixing = detail_fixing(
                batch, edition, "base", 20, max(float(section.t_max), _WELDED_GUSSET)
            )
            usual = _WELDED_GUSSET if self.fixing.welded else _BOLTED_GUSSET
            self.gusset = self.choices.take("gusset_thickness", "tg", "mm", lambda: usual)
            self.depth = step("Dg", section.D + 2 * self.gusset, "mm", title="Over the gussets")

    def _limit(self, low: Real, high: Real, title: str) -> Outcome:
        return Outcome(low, high, "mm", self.clause, title, limit=True)

    def _strength(self, low: Real, high: Real, unit: str, title: str, *keys: str) -> Outcome:
        return Outcome(
            low, high, unit, self.clause, title, self.loaded, self.choices.any_proposed(keys)
        )

    def outcomes(self) -> Iterator[Outcome]:
        length, width = self._plan()
        w = self._pressure(length, width)
        yield self._strength(w, self.bearing, "MPa", "Bearing on the concrete", "length", "width")
        yield self._limit(self.depth, length, "The plate is as long as the column is deep")
        yield self._limit(self.width, width, "The plate is as wide as the column")
        along = step(
            "a1", np.maximum(length - self.depth, 0) / 2, "mm", title="Projection along the plate"
        )
        across = step(
            "a2", np.maximum(width - self.width, 0) / 2, "mm", title="Projection across it"
        )
        flange = given("tf", float(self.batch.section.t_max))

        def needed(t: Real) -> Real:
            fy = self._yield_stress(t)
            return (
                self._gusseted(w, along, fy) if self.gusseted else self._slab(w, along, across, fy)
            )

        def propose() -> Any:
            t = stock_thickness(plain(flange) + 1e-3)
            for _ in range(3):
                t = np.maximum(t, stock_thickness(overall(needed(t))))
            return t

        t = self.choices.take("thickness", "t", "mm", propose)
        yield self._strength(needed(t), t, "mm", "Thickness of the base plate", "thickness")
        yield self._limit(flange, t, "The plate is thicker than the column's flange")
        figures, values = "{L:.0f} x {B:.0f} x {t:g} mm", {"L": length, "B": width, "t": t}
        if self.gusseted:
            yield from self._gussets(w, length, across, values)
            amount = "{n:.0f} mm of" if self.fixing.welded else "{n:.0f} ×"
            figures += f", two gussets {{h:.0f}} deep x {{tg:g}} mm, {amount} {self.fixing.name}"
        self.choices.report("the base", figures, self.loaded, **values)

    def _plan(self) -> tuple[Real, Real]:
        """The plate: the area needed, spread as equal projections."""
        area = overall(self.P / self.bearing) * (1 + _SMALL_MOMENT * self._has_moment())
        D, B = plain(self.depth), plain(self.width)
        even = (np.sqrt((D - B) ** 2 + 4 * area) - D - B) / 4
        cleat = _CLEAT_LEG if self.gusseted and not self.fixing.welded else _LEAST_PROJECTION
        own_width = self.choices.given("width")
        free = D + 2 * even if own_width is None else area / plain(own_width)
        length = self.choices.take(
            "length", "Lp", "mm", lambda: rounded_up(np.maximum(free, D + 2 * cleat), 10)
        )
        least = np.maximum(area / plain(length), B + 2 * _LEAST_PROJECTION)
        return length, self.choices.take("width", "Bp", "mm", lambda: rounded_up(least, 10))

    def _has_moment(self) -> Any:
        return np.any(
            [_at_base(self.batch, M) != 0 for M in (self.batch.Mz, self.batch.My)], axis=(0, 1)
        )

    def _pressure(self, length: Real, width: Real) -> Real:
        batch = self.batch
        N, Mz, My, Vy, Vz = (
            _at_base(batch, rows) for rows in (batch.N, batch.Mz, batch.My, batch.Vy, batch.Vz)
        )
        batch.incomplete(
            "Uplift on the base is not covered: design its anchors and plate apart", N > 0
        )
        batch.incomplete(
            f"Shear on the base exceeds friction ({_FRICTION}): design its anchors apart",
            (N <= 0) & (np.hypot(Vy, Vz) > -_FRICTION * N),
        )
        w = self.P / (length * width)
        if Mz.any() or My.any():
            major, minor = (
                working_force(batch, self.edition, given(name, np.abs(M)))
                for name, M in (("Mz", Mz), ("My", My))
            )
            edge = 6 * major / (width * length**2) + 6 * minor / (length * width**2)
            large = plain(edge) > _SMALL_MOMENT * plain(w)
            batch.incomplete(
                "The base carries a moment, which the method does not cover: design it apart",
                large,
            )
            batch.assume(
                "The edge pressure of a small moment is taken over the whole base",
                ~large & (plain(edge) > 0),
            )
            w = np.where(large, w, w + edge)
        return step("w", w, "MPa", self.clause, "Pressure")

    def _yield_stress(self, t: Real) -> Real:
        fy = self.choices.given("fy")
        if fy is None and self.batch.get("fy", np.inf) <= 250:
            fy = self.batch.get("fy")
        elif fy is None:
            self.batch.assume("The base plate is of grade E250, with fy by its thickness")
            fy = np.where(plain(t) < 20, 250.0, np.where(plain(t) <= 40, 240.0, 230.0))
        return step("fyp", plain(fy), "MPa", title="Of the plate")

    def _slab(self, w: Real, along: Real, across: Real, fy: Real) -> Real:
        a, b = (
            step("a", np.maximum(along, across), "mm"),
            step("b", np.minimum(along, across), "mm"),
        )
        whole, section = self.edition.slab_thickness(w, a, b, fy), self.batch.section
        if section.built_up in SPACED or section.closed:
            # The code's formula sees only the projections, not a span between parts or walls.
            inner = step(
                "c", _clear_span(section) / 6**0.5, "mm", title="Like the span within the column"
            )
            spanning = self.edition.cantilever_thickness(w, inner, fy)
            return step("t,needed", np.maximum(whole, spanning), "mm", self.clause)
        if not self.edition.effective_base_area or section.shape != "I":
            return whole
        # An oversize plate may count only a band of width c around the column.
        edge = given("u", float(4 * section.B + 2 * section.D - 2 * section.tw))
        area = step(
            "Ab",
            w * (section.D + 2 * along) * (section.B + 2 * across) / self.bearing,
            "mm2",
            title="Effective area",
        )
        band = step(
            "c",
            (np.sqrt(edge**2 + 16 * np.maximum(area - section.A, 0)) - edge) / 8,
            "mm",
            self.clause,
        )
        fits = (plain(band) <= plain(b)) & (2 * plain(band) <= float(section.D - 2 * section.tf))
        banded = self.edition.slab_thickness(self.bearing, band, 0, fy)
        return step("t,needed", np.where(fits, np.minimum(whole, banded), whole), "mm", self.clause)

    def _gusseted(self, w: Real, along: Real, fy: Real) -> Real:
        # Between the gussets the plate spans, relieved by its overhangs.
        inner = np.sqrt(np.maximum(self.depth**2 / 4 - along**2, 0))
        c = step(
            "c", np.maximum(along, inner), "mm", title="The overhang, or its like for the span"
        )
        return step("t,needed", self.edition.cantilever_thickness(w, c, fy), "mm", self.clause)

    def _gussets(
        self, w: Real, length: Real, across: Real, values: dict[str, Real]
    ) -> Iterator[Outcome]:
        batch, edition, fixing, tg = self.batch, self.edition, self.fixing, self.gusset
        if not fixing.welded and self.choices.given("gusset_thickness"):
            yield self._limit(_BOLTED_GUSSET, tg, "Least thickness of a bolted gusset")
        machined = self.choices.given("machined")
        if machined is None:
            batch.assume(
                "The column's end is not machined, so the gusset fastenings carry all the load"
            )
        force = working_force(batch, edition, compression(batch).peak, True)
        force = step("Pf", force / 2 if machined else force, "kN", title="On the gusset fastenings")
        if fixing.welded:
            value, key = edition.weld_strength(batch, fixing.size, 0), "weld_length"
            amount = self.choices.take(
                key, "lw", "mm", lambda: rounded_up(overall(force / value), 40)
            )
            room = plain(amount) / 4 + 2 * plain(fixing.size)
        else:
            thinner = np.minimum(tg, batch.section.tf)
            value, key = edition.fastener_strength(batch, fixing, thinner, 1), "fasteners"
            amount = self.choices.take(
                key, "nf", "", lambda: np.maximum(rounded_up(overall(force / value), 4), 4)
            )
            room = (np.ceil(plain(amount) / 4) - 1) * plain(fixing.pitch) + 2 * plain(fixing.end)
        yield self._strength(force, amount * value, "kN", "Gusset fastenings", key)
        V = step("Vg", w * length / 2 * across, "kN", title="On a gusset's overhang")
        M, fy = step("Mg", V * across / 2, "kNm"), self._yield_stress(tg)
        deep = np.maximum(
            np.sqrt(6 * M / (tg * edition.bending_stress(fy))),
            1.5 * V / (tg * edition.shear_stress(fy)),
        )
        deep = step("h,needed", deep, "mm")
        depth = self.choices.take(
            "gusset_depth", "h", "mm", lambda: rounded_up(np.maximum(overall(deep), room), 10)
        )
        yield self._strength(deep, depth, "mm", "Depth of the gussets", "gusset_depth")
        values |= {"h": depth, "tg": tg, "n": amount}
