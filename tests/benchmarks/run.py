"""Time whole processes against one another: python tests/benchmarks/run.py [PART...]

The parts are table, frame, sections, readers and ifc. Exits with 1 if a ratio is over its target.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

# Commands are repeated this often, unless they have taken this many seconds already.
REPEATS, ENOUGH = 7, 25
CHECK, SIZE = (("-m", "steelcheck", command) for command in ("check", "size"))
ONE_CORE = object()
READ = "import sys, polars; polars.read_csv(sys.argv[1])"
RESAVE = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"


class Cost(NamedTuple):
    seconds: float
    mib: float


def once(arguments):
    start = time.perf_counter()
    environment = os.environ | {"STEELCHECK_CORES": "1"} if ONE_CORE in arguments else None
    arguments = tuple(word for word in arguments if word is not ONE_CORE)
    command = [sys.executable, *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
    mib = float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        mib = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    if process.wait() not in ((0, 1, 3) if arguments[:3] in (CHECK, SIZE) else (0,)):
        sys.exit(f"failed: {arguments}")
    return Cost(time.perf_counter() - start, mib)


def measure(*commands):
    """The median run of each command. They take turns, so that a busy machine slows all alike."""
    rounds, start = [], time.perf_counter()
    while len(rounds) < REPEATS and time.perf_counter() - start < ENOUGH:
        rounds.append([once(arguments) for arguments in commands])
    return [median_low(costs) for costs in zip(*rounds, strict=True)]


def generate(module, function, *arguments):
    """In a process of its own, since a child's peak memory starts from its parent's."""
    call = f"from pathlib import *; from {module} import *; {function}(*{arguments!r})"
    subprocess.run([sys.executable, "-c", call], cwd=Path(__file__).parent, check=True)


def ratio(title, ours, base, target=None, field="seconds"):
    unit, figures = {"seconds": ("s", ".2f"), "mib": ("MiB", ".0f")}[field]
    top, bottom = getattr(ours, field), getattr(base, field)
    both = f"{top:{figures}} / {bottom:{figures}} {unit}"
    print(f"| {title} | {both} | {top / bottom:.2f} | {target or 'None'} |", flush=True)
    return not (target and top / bottom > target)


def table(folder):
    jobs = {"large": (10_000,), "own": (10_000, True), "tenth": (1000,), "small": (100,)}
    for name, size in jobs.items():
        generate("force_table", "write_force_table", folder / f"{name}.csv", *size)
    job = {name: (*CHECK, folder / f"{name}.csv", "-o", folder / "out.csv") for name in jobs}
    small, polars = measure(job["small"], ("-c", "import polars"))
    yield ratio("20,000 rows / importing polars", small, polars, 2.5)
    reading = "-c", READ, folder / "large.csv"
    large, read = measure(job["large"], reading)
    yield ratio("Two million rows / polars reading them", large, read, 3)
    yield ratio("The same, checked on one core", *measure((*job["large"], ONE_CORE), reading))
    yield ratio("Their peak memory / 1.5 GiB", large, Cost(0, 1536), 1, "mib")
    generate("force_table", "write_rules", rules := folder / "rules.toml", 10_000)
    large, tenth, own, ruled = measure(
        job["large"], job["tenth"], job["own"], (*job["large"], "-s", rules)
    )
    yield ratio("Their time / a tenth's", large, tenth, 12)
    yield ratio("Their memory / a tenth's", large, tenth, 10, "mib")
    yield ratio("Each member's own lengths / shared", own, large, 2)
    yield ratio("A rule per member / none", ruled, large, 2)


def frame(folder):
    generate("frame_model", "write_frame", folder, 11)
    placed, unplaced = measure(
        *(
            (*CHECK, folder / name, folder / "forces.csv", "-o", folder / "out.csv")
            for name in ("placed.csv", "unplaced.csv")
        )
    )
    yield ratio("Runs and questions / no end points", placed, unplaced, 2)


def sections(folder):
    generate("rafters", "write_rafters", folder, 300)
    generate("force_table", "write_force_table", mixed := folder / "mixed.csv", 300)
    out, settings = ("-o", folder / "out.csv"), ("-s", folder / "tapered.toml")
    tapered, rolled = measure(
        (*CHECK, folder / "tapered.csv", *settings, *out), (*CHECK, folder / "rolled.csv", *out)
    )
    yield ratio("300 different tapers / rolled members", tapered, rolled, 5)
    plain, report, sized = measure(
        (*CHECK, mixed, *out), (*CHECK, mixed, "-o", folder / "out.html"), (*SIZE, mixed, *out)
    )
    yield ratio("300 members: HTML / CSV", report, plain, 4)
    yield ratio("300 members: `size` / `check`", sized, plain, 8)


def readers(folder):
    for title, module, function, suffix, count in (
        ("STAAD text", "staad_text", "write_staad", "anl", 10_000),
        ("SAP2000 XML", "csi_xml", "write_csi_xml", "xml", 5000),
    ):
        paths = {size: folder / f"{size}.{suffix}" for size in (count, count // 10)}
        for size, path in paths.items():
            generate(module, function, path, size)
        if suffix == "anl":
            generate(module, "write_same_as_csv", same := folder / "staad.csv", count)
            paths[0] = same
        large, tenth, *table = measure(*((*CHECK, path) for path in paths.values()))
        yield ratio(f"{title}: time / a tenth's", large, tenth, 12)
        yield ratio(f"{title}: memory / a tenth's", large, tenth, 10, "mib")
        if table:
            yield ratio(f"{title} / CSV", large, table[0], 4)


def ifc(folder):
    (job := folder / "ifc").mkdir()
    generate("ifc_model", "write_ifc_job", job, 10_000)
    annotated = folder / "annotated.ifc"
    ours, resave = measure(
        (*CHECK, *job.glob("*.ifc"), *job.glob("*.csv"), "-o", annotated),
        ("-c", RESAVE, annotated, folder / "saved.ifc"),
    )
    yield ratio("IFC annotated / opened and saved", ours, resave, 3)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (table, frame, sections, readers, ifc)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    # An installed package has its bytecode, so a checkout must be allowed to write its own.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print("| Comparison | Measured | Ratio | Target |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        met = [held for part in sys.argv[1:] or parts for held in parts[part](Path(name))]
    sys.exit(not all(met))
