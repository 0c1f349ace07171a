"""Many tapers are checked at once, and each must get what it would get alone."""

from dataclasses import astuple

import numpy as np
import pytest

import steelcheck
from steelcheck import Check, Member, Outcome, shapes

_OPTIONS = [
    {},
    {"sagging": "positive", "llt_top": 1500.0},
    {"c1": "auto", "span_load": "uniform"},
    {"grade": "E350", "flexural_torsional": True, "ky": 2.0},
    {"stiffener_spacing": 600.0, "lateral_ends": "flange-partial"},
    {"connection": "bolted", "fasteners": 4, "fastener_dia": 20.0, "holes": 2, "pitch": 70.0},
    {"connection": "welded", "connected": "web", "weld_size": 6.0, "weld_length": 300.0},
    {"ey": 40.0, "net_area": 3000.0, "destabilising": True},
    {"base": "slab", "bearing_length": 100.0},
    {"base": "gusseted", "base_at": "end"},
    {"deflection_limit": 300.0},
]


def _rafters(seed, count, placed):
    """Members of every class of section, with their rows and their definitions."""
    rng = np.random.default_rng(seed)
    members, rows, sections = [], [], {}
    for n in range(count):
        own = {"built_up": "welded-i", "depth": int(rng.integers(250, 1100))}
        own |= {"end_depth": int(rng.integers(200, 700)), "width": int(rng.integers(150, 320))}
        own |= {"tw": int(rng.choice([4, 6, 8, 12])), "tf": int(rng.choice([8, 10, 16]))}
        if n % 3 == 0:
            own["bottom_width"], own["bottom_tf"] = rng.integers((120, 8), (400, 19)).tolist()
        if n == 4:
            own["top_plate"] = [140, 8]
        sections[f"T{n}"] = own
        section = "ISMB 400" if placed and n % 7 == 6 else f"T{n - (n == 2)}"
        length = float(rng.integers(2, 7)) if not placed else 3.0
        member = Member(f"R{n}", {"section": section, "length": 1e3 * length})
        if placed:
            line, piece = divmod(n, 3)
            member.start, member.end = ((3e3 * x, 6e3 * line, 0.0) for x in (piece, piece + 1))
        members.append(member)
        for case in range(3):
            N, first, last, sag, My = rng.uniform(-1, 1, 5) * (400, 300, 300, 400, 8)
            N, My, T = (rng.random(3) < (0.8, 0.4, 0.2)) * (N, My, 0.3)
            steep = rng.choice([1, 1, 4])
            for x in np.linspace(0, 1, 2 + 3 * (seed % 2)):
                Mz = first + (last - first) * x + sag * x * (1 - x)
                Vy = steep * (last - first + sag * (1 - 2 * x)) / length
                forces = {"N": N, "Mz": Mz, "Vy": Vy, "My": My * x, "Vz": My / length, "T": T}
                rows.append((member.id, f"C{case}", x * length, forces))
    return members, rows, sections


def _assert_alike(found, wanted):
    assert (found.status, found.section) == (wanted.status, wanted.section)
    assert {*found.assumptions, *found.reasons} == {*wanted.assumptions, *wanted.reasons}
    for own, other in zip(found.checks, wanted.checks, strict=True):
        close = [pytest.approx(x, rel=1e-8) if type(x) is float else x for x in astuple(other)]
        assert list(astuple(own)) == close


class _Watcher:
    """A firm's check. One that covers an action and takes no slices together has all go singly."""

    def __init__(self, **options):
        self.options, self.sizes, self.depths = options, [], []

    @steelcheck.hookimpl
    def steelcheck_checks(self):
        return [Check("watch", "Watching", self.run, **self.options)]

    def run(self, batch):
        self.sizes.append(len(batch.members))
        self.depths.append(batch.section.D)


@pytest.mark.parametrize("code", ["is800:2007", "is800:1984"])
@pytest.mark.parametrize("seed", range(len(_OPTIONS)))
def test_slices_together_get_what_they_get_singly(job, seed, code):
    def run(watcher):
        members, rows, sections = _rafters(seed, 14, placed=seed % 4 > 1)
        for member in members:
            member.parameters |= _OPTIONS[seed]
        return job(members, rows, settings={"code": code, "sections": sections}, plugins=[watcher])

    many, single = _Watcher(many_slices=True), _Watcher(covers=("T",))
    together, singly = run(many), run(single)
    assert all(type(depth) is float for depth in single.depths)
    assert len(many.sizes) < len(single.sizes) * (1.01 if "base" in _OPTIONS[seed] else 0.7)
    for found, wanted in zip(together, singly, strict=True):
        assert found.utilisation
        _assert_alike(found, wanted)


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_a_taper_gets_the_same_whatever_else_is_in_the_job(job, seed):
    def run(kept):
        members, rows, sections = _rafters(seed, 12, placed=False)
        for member in members:
            member.parameters["c1"] = "auto"
        rows = [row for row in rows if row[0] in kept]
        return job([m for m in members if m.id in kept], rows, settings={"sections": sections})

    for found in run({f"R{n}" for n in range(12)}):
        _assert_alike(found, run({found.id})[found.id])


def test_a_firms_check_of_many_slices_may_branch_on_the_section(job):
    def run(batch):
        depth = batch.section.D
        depth -= 100
        most = 1000.0 if batch.section.D > 600 else 250.0
        return Outcome(depth, most, title=f"{batch.section.tw:g}")

    class House:
        @steelcheck.hookimpl
        def steelcheck_checks(self):
            return [Check("deep", "Depth", run, many_slices=True)]

    sizes = {"A": (500, 300, 6), "B": (1000, 200, 8), "C": (900, 700, 10)}
    sections = {
        name: {"built_up": "welded-i", "depth": D, "end_depth": d, "width": 200, "tw": t, "tf": 12}
        for name, (D, d, t) in sizes.items()
    }
    members = [Member(name, {"section": name, "length": 4e3}) for name in sizes]
    rows = [(name, "C", x, {"Mz": 10}) for name in sizes for x in (0, 4)]
    results = job(members, rows, settings={"sections": sections}, plugins=[House()])
    found = [next(c for c in result.checks if c.id == "deep") for result in results]
    assert [(c.title, c.station_m) for c in found] == [("6", 0), ("8", 2), ("10", 0)]
    assert [c.utilisation for c in found] == pytest.approx([400 / 250, 500 / 250, 800 / 1000])


@pytest.mark.parametrize("seed", range(20))
def test_a_welded_i_has_the_properties_of_its_outline(seed):
    rng = np.random.default_rng(seed)
    D, B, lower = rng.uniform((150, 100, 100), (1200, 500, 500))
    tw, tf, t_lower = rng.uniform(4, (14, 40, 40))
    own = shapes.welded_i("I", D, B, tw, tf, lower, t_lower)
    # A cover plate too small to matter has it worked out as any other built-up section is.
    drawn = shapes.built_up("I", {**own.definition, "top_plate": (0.1, 0.1)})
    for name in ("A", "Iz", "Iy", "It", "Wt", "Iw", "Zez", "Zey", "Zpz", "Zpy"):
        assert getattr(own, name) == pytest.approx(getattr(drawn, name), rel=2e-3), name
    assert own.shear_centre == pytest.approx(drawn.shear_centre, abs=0.05)
    for axis in "zy":
        ours, theirs = own.about(axis), drawn.about(axis)
        assert (ours.yj, ours.plastic_level) == pytest.approx(
            (theirs.yj, theirs.plastic_level), abs=0.3
        )
        for found, wanted in zip(ours.elements, theirs.elements, strict=False):
            assert (found.kind, found.t) == (wanted.kind, wanted.t)
            assert found.root + found.tip == pytest.approx(wanted.root + wanted.tip, abs=0.01)
