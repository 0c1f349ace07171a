"""Rafters that are each of their own section, rolled or tapered."""

import numpy as np
import polars as pl

CASES, STATIONS = 20, 5
_ROLLED = [f"ISMB {depth}" for depth in (300, 350, 400, 450, 500, 550, 600)]
_ROLLED += [f"ISWB {depth}" for depth in (300, 350, 400, 450, 500)]


def write_rafters(folder, members):
    """rolled.csv and tapered.csv have the same forces; tapered.toml has a section for each."""
    rng, ids = np.random.default_rng(1), pl.Series([f"R{number}" for number in range(members)])

    def per_case(scale):
        return scale * rng.uniform(-1, 1, (members, CASES, 1))

    along, length = np.linspace(0, 1, STATIONS), 3 + np.arange(members)[:, None, None] % 7 / 2
    first, last, sag = per_case(60), per_case(30), per_case(80)
    columns = {"length": length, "station": along * length, "N": per_case(80)}
    columns["Mz"] = first + (last - first) * along + sag * along * (1 - along)
    columns["Vy"] = (last - first + sag * (1 - 2 * along)) / length
    shape = (members, CASES, STATIONS)
    member, case, _ = np.indices(shape).reshape(3, -1)
    names = {"member": ids[member], "case": pl.Series([f"ULS{n}" for n in range(CASES)])[case]}
    numbers = {name: np.broadcast_to(column, shape).ravel() for name, column in columns.items()}
    rows = pl.DataFrame(names | numbers)
    sections = {"rolled": pl.Series(_ROLLED)[member % len(_ROLLED)], "tapered": "T" + ids[member]}
    for name, section in sections.items():
        rows.with_columns(section=section).write_csv(folder / f"{name}.csv", float_precision=3)
    (folder / "tapered.toml").write_text("".join(_taper(name, rng) for name in ids), "ascii")


def _taper(name, rng):
    """Plates of every class, and unequal flanges on a third."""
    sizes = {"depth": (400, 1200), "end_depth": (250, 700), "width": (150, 350)}
    sizes |= {"tw": (4, 11), "tf": (6, 26)}
    if rng.random() < 1 / 3:
        sizes |= {"bottom_width": (150, 350), "bottom_tf": (8, 17)}
    lines = "".join(f"{key} = {rng.integers(*bounds)}\n" for key, bounds in sizes.items())
    return f'[sections.T{name}]\nbuilt_up = "welded-i"\n{lines}'
