import json
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

import steelcheck
from steelcheck import Check, Forces, Reader, Source, hookimpl
from steelcheck.__main__ import main


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _show_faults(monkeypatch):
    """A fault raises, instead of turning into a polite message that a test might accept."""
    monkeypatch.setenv("STEELCHECK_DEBUG", "1")


@pytest.fixture
def as_shipped(monkeypatch):
    """For tests of what users see when a plugin is faulty."""
    monkeypatch.delenv("STEELCHECK_DEBUG")


@pytest.fixture
def write(tmp_path):
    """write("a.csv", text or bytes) gives the path of a new file."""

    def write(name, content) -> Path:
        path = tmp_path / name
        data = (
            textwrap.dedent(content).lstrip("\n").encode() if isinstance(content, str) else content
        )
        path.write_bytes(data)
        return path

    return write


@pytest.fixture
def command(capsys):
    """command("check", path, ...) runs the command line in this process."""

    def command(*arguments) -> Run:
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return command


@pytest.fixture
def checked(command, tmp_path):
    """checked(path, ...) runs `check` and gives the results JSON, with members by id."""

    def checked(*arguments) -> dict:
        output = tmp_path / "checked.json"
        run = command("check", *arguments, "-o", output)
        assert run.status != 2, run.err
        results = json.loads(output.read_text(encoding="utf-8"))
        return results | {"members": {member["id"]: member for member in results["members"]}}

    return checked


@pytest.fixture
def job(write):
    """job(members, rows, ...) checks a model that a firm's reader gives.

    Rows are (id, case, station in m, {force: kN or kNm}). `look(batch)` is a firm's check.
    """

    def job(members, rows, supports=(), look=None, cases=(), displacements=None, **options):
        scales = {"N": 1e3, "Vy": 1e3, "Vz": 1e3, "T": 1e6, "My": 1e6, "Mz": 1e6}
        ids, names, stations, values = zip(*rows, strict=True)
        columns = {n: [own.get(n, 0) * scale for own in values] for n, scale in scales.items()}
        forces = Forces.from_columns(ids, names, [1e3 * x for x in stations], **columns)
        source = Source(list(members), forces, list(cases), supports=list(supports))
        source.displacements = displacements

        class Firm:
            @hookimpl
            def steelcheck_readers(self):
                return [Reader("firm", "", lambda _: 100, lambda _: source)]

            @hookimpl
            def steelcheck_checks(self):
                return [Check("firm", "The firm's", look)] if look else []

        plugins = [Firm(), *options.pop("plugins", ())]
        return steelcheck.check(write("job.firm", "firm"), plugins=plugins, **options)

    return job
