"""The commands. Each returns its exit status."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .._base.cores import cores
from .._base.errors import InputError
from .._checking.dispatch import Dispatcher
from .._plugins.registry import Registry
from .._results.results import Results
from .._results.writing import choose_writers, write_all
from .._run.api import find_section, make_job, series_names
from .._run.job import Job
from .summary import print_check, print_size
from .terminal import progress_bar, quoted, say

_EXIT = {"pass": 0, "fail": 1, "incomplete": 3, "skipped": 3}
_USUAL_SETTINGS = Path("steelcheck.toml")


def _job(given: Namespace) -> Job:
    return make_job(given.settings, given.code, given.catalogue, given.set, given.plugin)


def _arguments(given: Namespace) -> list[object]:
    """The words that name the job, for the report to say how to run it again."""

    def short(path: Path) -> Path:
        return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path

    options = [
        *(("--set", f"{name}={value}") for name, value in given.set.items()),
        *((f"--{name}", getattr(given, name)) for name in ("code", "catalogue", "format")),
        *(("--plugin", short(path)) for path in given.plugin),
        *(("-s", short(path)) for path in given.settings),
    ]
    return [*map(short, given.inputs), *(word for pair in options if pair[1] for word in pair)]


def _run(
    given: Namespace,
    outputs: list[Path],
    then: Callable[[Job, Results, Dispatcher], None] = lambda *_: None,
) -> Results:
    job = _job(given)
    job.cores = cores()
    job.settings.arguments = tuple(quoted([word]) for word in _arguments(given))
    choose_writers(outputs, job.registry.writers, job.kept(given.inputs))
    with progress_bar() as job.progress:
        results, dispatcher = job.check(given.inputs, given.format)
        if not given.settings and _USUAL_SETTINGS.is_file():
            results.warnings.append(
                f"{_USUAL_SETTINGS} is in this folder, but was not used: add -s"
            )
        then(job, results, dispatcher)
        job.announce(results)
        job.progress("Writing", 0, 0)
        results.write(*outputs)
    # In a circle, they are left to the process's exit, which is quicker than freeing each.
    given.kept = given, results
    return results


def check(given: Namespace) -> int:
    """Check every member."""
    results = _run(given, given.output)
    print_check(results, given.output, given.all)
    return _EXIT[results.verdict]


def explain(given: Namespace) -> int:
    """Show one member's calculation, step by step. The exit status is that member's."""
    from .explain import print_sheet

    results = _run(given, [])
    sheet = results.sheet(given.member.strip())
    print_sheet(sheet, results, given.all)
    return _EXIT[sheet.member.status]


def size(given: Namespace) -> int:
    """Find the lightest section that passes. Exit status 0 if every member has one."""
    from .._run.sizing import suggest

    def find(job: Job, results: Results, dispatcher: Dispatcher) -> None:
        series = series_names(given.series)
        suggest(results, dispatcher, series, given.target, given.max_depth, job.progress)

    results = _run(given, given.output, find)
    print_size(results, given.output, given.all)
    checked = [member for member in results if member.status != "skipped"]
    left = {m.status for m in checked if not (m.suggestion and m.suggestion.section)}
    return _EXIT["fail" if "fail" in left else "incomplete" if left or not checked else "pass"]


def section(given: Namespace) -> int:
    """Show a section's properties, or draw it."""
    from .listings import print_section

    job = _job(given)
    found = find_section(job, " ".join(given.name))
    chosen = choose_writers(given.output, job.registry.writers, job.kept([]), "write_section")
    write_all({path: partial(write, found) for path, write in chosen.items()})
    print_section(found, given.json)
    if given.output and not given.json:
        say(f"Wrote {', '.join(map(str, given.output))}")
    return 0


def init(given: Namespace) -> int:
    """Write a settings file that names what the inputs lack."""
    from .._run.starter import write_sample, write_settings
    from .starter import print_started

    if given.sample == bool(given.inputs):
        raise InputError("Name the inputs, or give --sample alone for a job to try.")
    output = given.output or (Path("sample.toml") if given.sample else _USUAL_SETTINGS)
    if given.sample:
        table = write_sample(output)
        print_started([table, output], [], [table, "-s", output, "-o", output.with_suffix(".html")])
        return 0
    lacking = write_settings(_job(given), given.inputs, given.format, output)
    # The new file holds the code and the catalogue.
    given.code = given.catalogue = None
    print_started([output], lacking, [*_arguments(given), "-s", output])
    return 0


def diff(given: Namespace) -> int:
    """Compare two results files. Exit status 1 if any member's status got worse."""
    from .._results.diff import compare, load
    from .diff import print_diff

    before, after = load(given.old), load(given.new)
    changes = compare(before, after)
    print_diff(before, after, changes)
    return int(any(change.kind == "worse" for change in changes))


def plugins(given: Namespace) -> int:
    """List the plugins, with their formats, checks and parameters."""
    from .listings import print_plugins

    print_plugins(Registry(given.plugin))
    return 0


COMMANDS = {run.__name__: run for run in (check, explain, size, section, init, diff, plugins)}
