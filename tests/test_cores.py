"""The number of cores must not show in any output."""

import os
import subprocess
import sys
import time

import pytest

from benchmarks.force_table import write_force_table
from benchmarks.frame_model import write_frame
from steelcheck._base.cores import shared_out

copies = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux shares the checks")


def _run(folder, cores, *arguments, outputs=()):
    names = ("STEELCHECK_CORES", "POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS", "PYTHONHASHSEED")
    command = [sys.executable, "-m", "steelcheck", *arguments]
    command += [word for name in outputs for word in ("-o", name)]
    environment = os.environ | dict.fromkeys(names, str(cores))
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    assert done.returncode in (0, 1, 3)
    assert not done.stderr
    return [done.returncode, done.stdout, *((folder / name).read_bytes() for name in outputs)]


def test_a_frames_outputs_are_the_same_bytes_on_one_core_and_on_many(tmp_path):
    # Large enough for polars to read it in several parts.
    write_frame(tmp_path, 4)
    (tmp_path / "few.toml").write_text("[report]\nsheets = 12\n", encoding="ascii")
    job, outputs = ("placed.csv", "forces.csv", "-s", "few.toml"), ("o.csv", "o.json", "o.html")
    one, many = (_run(tmp_path, cores, "check", *job, outputs=outputs) for cores in (1, 8))
    assert one == many


@pytest.mark.parametrize("command", ["check", "size"])
def test_so_are_those_of_many_sections(tmp_path, command):
    write_force_table(tmp_path / "a.csv", 70)
    job, outputs = (command, "a.csv", "--set", "ky=1.3"), ("o.json", "o.html")
    assert _run(tmp_path, 1, *job, outputs=outputs) == _run(tmp_path, 3, *job, outputs=outputs)


def test_a_firms_check_sees_every_member_in_the_commands_own_process(tmp_path, write):
    write_force_table(tmp_path / "a.csv", 70)
    firm = """
        from steelcheck import Check, hookimpl

        seen = set()

        @hookimpl
        def steelcheck_checks():
            return [Check("count", "Counting", lambda batch: seen.update(batch.ids))]

        @hookimpl
        def steelcheck_results(results):
            results.warnings.append(f"Saw {len(seen)}")
    """
    plugin = write("firm.py", firm)
    assert b"Saw 70" in _run(tmp_path, 4, "check", "a.csv", "--all", "--plugin", plugin)[1]


@pytest.mark.parametrize("text", ["0", "two", "-1"])
def test_a_wrong_number_of_cores_is_refused(command, write, monkeypatch, text):
    monkeypatch.setenv("STEELCHECK_CORES", text)
    run = command("check", write("a.csv", "member,section,length,N\nA,ISMB 300,3,-100\n"))
    assert (run.status, f"STEELCHECK_CORES is '{text}'" in run.err) == (2, True)


def _slowly(item):
    time.sleep(0.002)
    return item * item, os.getpid()


@copies
def test_each_item_is_done_once_and_some_elsewhere():
    found = list(shared_out(_slowly, range(600), 3))
    assert sorted((item, square) for item, (square, _) in found) == [(n, n * n) for n in range(600)]
    assert len({process for _, (_, process) in found}) > 1


@copies
@pytest.mark.parametrize("fault", ["raises", "dies", "cannot be sent", "cannot start"])
def test_what_a_copy_fails_to_do_is_done_here(monkeypatch, fault):
    here = os.getpid()

    def work(item):
        if os.getpid() == here:
            return _slowly(item)[0]
        if fault == "dies":
            os.kill(os.getpid(), 9)
        return 1 / 0 if fault == "raises" else lambda: item

    def refuse():
        raise BlockingIOError

    if fault == "cannot start":
        monkeypatch.setattr(os, "fork", refuse)
    assert dict(shared_out(work, range(40), 3)) == {n: n * n for n in range(40)}


@copies
def test_a_fault_here_is_raised_and_sharing_works_again():
    with pytest.raises(ZeroDivisionError):
        dict(shared_out(lambda item: 1 / (item - 7), range(20), 2))
    assert len({process for _, (_, process) in shared_out(_slowly, range(300), 2)}) == 2
