"""An input format, and the file that its reader is handed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from .._base.errors import InputError
from .._base.limits import MAX_FILE_BYTES
from .._base.parameters import Vocabulary
from .._base.patterns import matcher
from .._model.code import Code
from .._model.settings import Settings
from .._model.source import Source
from .._sections import Section

T = TypeVar("T")
_HEAD_BYTES = 64 * 1024


class Input:
    """One input file, with the job's settings and vocabulary."""

    def __init__(
        self,
        path: Path,
        settings: Settings,
        parameters: Vocabulary,
        find_section: Callable[..., Section],
        data: bytes | None = None,
        code: Code | None = None,
    ) -> None:
        self.path = path
        self.settings = settings
        self.parameters = parameters
        self.find_section = find_section
        """`(name, catalogue=None)`: a section of the settings or the catalogues. The named
        catalogue is searched first, unless the user chose one. Raises LookupError."""
        self.others: Sequence[Input] = ()
        """The job's other inputs, for formats that spread one model over several files."""
        self._given, self._code = data, code
        self._cache: dict[object, Any] = {}

    @property
    def code(self) -> Code:
        """The job's design code, which says whether loads are to be factored."""
        if self._code is None:
            raise ValueError("this input was made outside a job: pass it a `code`")
        return self._code

    @cached_property
    def data(self) -> bytes:
        """The whole file."""
        return self._read(-1) if self._given is None else self._given

    @cached_property
    def head(self) -> bytes:
        """The first 64 KiB: enough to tell most formats apart."""
        return self._read(_HEAD_BYTES) if self._given is None else self._given[:_HEAD_BYTES]

    @property
    def in_memory(self) -> bool:
        """Whether this is a caller's table, as CSV in `data`, with nothing at `path`."""
        return self._given is not None

    def cached(self, work: Callable[[Input], T]) -> T:
        """`work(self)`, done once however many readers ask."""
        if work not in self._cache:
            self._cache[work] = work(self)
        result: T = self._cache[work]
        return result

    def names_case(self, key: str, case: str) -> bool:
        """Whether a list under [cases], such as "skip", picks a case."""
        return matcher(self.settings.table("cases").get(key, ()))(case)

    def error(self, problem: str, place: str = "") -> InputError:
        """An error to raise, naming this file. End `problem` with the remedy."""
        return InputError(f"{self.path}{', ' + place if place else ''}: {problem}")

    def _read(self, size: int) -> bytes:
        try:
            if self.path.is_dir():
                raise self.error("this is a folder. Name the files in it.")
            if self.path.stat().st_size > MAX_FILE_BYTES:
                raise self.error("larger than the limit of 2 GiB. Export fewer tables or cases.")
            with self.path.open("rb") as file:
                return file.read(size)
        except FileNotFoundError:
            raise self.error("no such file. Check the name and the folder.") from None
        except OSError as error:
            raise self.error(
                f"cannot be read ({error.strerror}). Close any program that has it open."
            ) from None


@dataclass(frozen=True)
class Reader:
    """An input format. `detect` scores a file from 0 (not mine) to 100; the highest reads it.

    `suggest` gives `steelcheck init` the TOML that this file needs before it can be read.
    """

    name: str
    title: str
    detect: Callable[[Input], int]
    read: Callable[[Input], Source]
    suggest: Callable[[Input], str] | None = None
