"""Sharing work among the processor's cores, in copies of this process.

Threads gain nothing on arrays as small as a batch's. Windows and macOS have no safe, quick way to
copy a process, so there the work stays on one core.
"""

import atexit
import os
import pickle
import select
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from threading import Lock
from typing import Any, BinaryIO, TypeVar

from .errors import InputError

S = TypeVar("S")
T = TypeVar("T")

_MOST = 8
# Each is one byte in a pipe, from which every process takes its next.
_TICKETS = 256
# Work within an item is not shared again.
_sharing = Lock()
_unreaped: list[int] = []


def cores() -> int:
    """How many to use."""
    chosen = os.environ.get("STEELCHECK_CORES", "").strip()
    if chosen and not (chosen.isdecimal() and int(chosen)):
        raise InputError(f"STEELCHECK_CORES is '{chosen}'. Make it 1 or more, or remove it.")
    if sys.platform != "linux":
        return 1
    return int(chosen or min(len(os.sched_getaffinity(0)), _MOST))


def shared_out(work: Callable[[S], T], items: Sequence[S], count: int) -> Iterator[tuple[S, T]]:
    """Each item with its result, in any order. What `work` changes in a copy is lost.

    Whatever a copy fails to do is done again here, where any fault can be reported.
    """
    waiting = dict(enumerate(items))
    if (copies := min(count, len(items)) - 1) > 0 and _sharing.acquire(blocking=False):
        with ExitStack() as stack:
            stack.callback(_sharing.release)
            for index, found in _among_copies(work, items, copies, stack):
                yield waiting.pop(index), found
    for item in waiting.values():
        yield item, work(item)


def _among_copies(
    work: Callable[[S], T], items: Sequence[S], copies: int, stack: ExitStack
) -> Iterator[tuple[int, T]]:
    _reap(wait=False)
    tickets, end = os.pipe()
    stack.callback(os.close, tickets)
    with os.fdopen(end, "wb") as file:
        file.write(bytes(range(min(len(items), _TICKETS))))

    def share() -> Iterator[tuple[int, T]]:
        while ticket := os.read(tickets, 1):
            for index in range(ticket[0], len(items), _TICKETS):
                yield index, work(items[index])

    answers: list[BinaryIO] = []
    with suppress(OSError):
        answers += (_copy(share, stack) for _ in range(copies))
    for done in share():
        yield done
        while ready := select.select(answers, [], [], 0)[0]:
            yield from _take(ready[0], answers)
    while answers:
        yield from _take(select.select(answers, [], [])[0][0], answers)


def _take(answer: BinaryIO, answers: list[BinaryIO]) -> list[Any]:
    """A copy's next result; or none, and it is struck off."""
    try:
        return [pickle.load(answer)]
    except (EOFError, pickle.UnpicklingError):
        answers.remove(answer)
        return []


def _copy(share: Callable[[], Iterator[object]], stack: ExitStack) -> BinaryIO:
    """Start a copy on its share, and give the stream that will have its results."""
    assert sys.platform == "linux"
    import fcntl

    start, end = os.pipe()
    with suppress(OSError):
        # Room enough that it need not wait while this process does an item.
        fcntl.fcntl(end, fcntl.F_SETPIPE_SZ, 1 << 20)
    answer = stack.enter_context(os.fdopen(start, "rb"))
    with os.fdopen(end, "wb") as file, warnings.catch_warnings():
        # The other threads are polars' and the progress bar's, and a copy uses neither.
        warnings.simplefilter("ignore")
        if not (process := os.fork()):
            try:
                answer.close()
                for done in share():
                    file.write(pickle.dumps(done, pickle.HIGHEST_PROTOCOL))
                    file.flush()
                file.close()
            finally:
                os._exit(0)
    stack.callback(_stop, process)
    # Its memory takes a while to free, and nothing need wait for that.
    _unreaped.append(process)
    return answer


def _stop(process: int) -> None:
    with suppress(OSError):
        os.kill(process, signal.SIGTERM)


@atexit.register
def _reap(wait: bool = True) -> None:
    for process in list(_unreaped):
        with suppress(OSError):
            if not os.waitpid(process, 0 if wait else os.WNOHANG)[0]:
                continue
        _unreaped.remove(process)
