"""Finding each input's reader, and reading it."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from os import PathLike
from os.path import realpath
from pathlib import Path
from typing import Any, NamedTuple

from .._base.errors import STOPS, InputError, debugging, describe
from .._model.members import Member
from .._model.source import Source
from .input import Input, Reader
from .rules import take_coordinates

# Between blocks the hashing thread waits its turn at the interpreter, so they are large.
_HASHED_AT_ONCE = 8 << 20


class Readers(NamedTuple):
    """The job's readers by name, the one that --format chose, and why others may be missing."""

    offered: Mapping[str, Reader]
    chosen: Reader | None
    failures: Sequence[str]


def open_inputs(items: Sequence[Any], make: Callable[..., Input]) -> list[Input]:
    """Paths, or tables in memory. `make(path, data=None)` gives each its job."""
    files: list[Input] = []
    seen: set[str] = set()
    for number, item in enumerate(items, 1):
        if not isinstance(item, str | PathLike):
            files.append(make(Path(f"table {number}"), data=_as_csv(item)))
            continue
        for path in _files_at(Path(item)):
            if (real := realpath(path)) not in seen:
                seen.add(real)
                files.append(make(path))
    for file in files:
        file.others = [other for other in files if other is not file]
    return files


def _files_at(path: Path) -> list[Path]:
    """A folder stands for its CSV files, as ETABS writes one for each table."""
    try:
        if not path.is_dir():
            return [path]
        found = sorted(own for own in path.iterdir() if own.suffix.lower() == ".csv")
    except OSError:
        # Reading it says what is wrong.
        return [path]
    if files := [own for own in found if not own.name.startswith(("~$", "~steelcheck-", "."))]:
        return files
    raise InputError(f"{path}: this is a folder, with no CSV files. Name the files in it.")


def _as_csv(table: Any) -> bytes:
    if isinstance(table, Mapping) or getattr(getattr(table, "dtype", None), "names", None):
        import polars as pl

        table = pl.DataFrame(table, strict=False, nan_to_null=True)
    if hasattr(table, "write_csv"):
        return str(table.write_csv()).encode()
    if hasattr(table, "to_csv"):
        return str(table.to_csv(index=any(table.index.names))).encode()
    raise TypeError(f"an input must be a path, a table or a dict of columns, not {type(table)}")


def _refuse_unreadable(file: Input) -> None:
    """Reading its head also refuses one that is missing or too large, before any work on it."""
    if not file.head.strip():
        raise file.error("the file is empty. Export it again.")


def find_reader(file: Input, readers: Readers) -> tuple[Reader, list[str]]:
    """The reader, and a warning for each that failed to answer."""
    _refuse_unreadable(file)
    chosen = readers.chosen
    if chosen and not file.others:
        return chosen, []
    scores, warnings = {}, []
    for name, reader in readers.offered.items():
        try:
            scores[name] = reader.detect(file)
        except STOPS:
            raise
        except BaseException as error:
            if debugging():
                raise
            warnings.append(f"Reader '{name}' raised {describe(error)}, and was passed over")
    best = max(sorted(scores), key=scores.__getitem__, default="")
    # Among several inputs, --format leaves alone those that are plainly of another kind.
    if chosen and (scores.get(chosen.name.lower()) or not scores.get(best)):
        return chosen, warnings
    if not scores.get(best):
        raise file.error(
            "not a kind of file that steelcheck reads. `steelcheck plugins` lists the formats, "
            "and --format names one."
            + "".join(f" {text}." for text in (*warnings, *readers.failures))
        )
    return readers.offered[best], warnings


def read(file: Input, readers: Readers) -> Source:
    _refuse_unreadable(file)
    with ThreadPoolExecutor(1) as pool:
        digest = pool.submit(_sha256, file)
        reader, warnings = find_reader(file, readers)
        try:
            source = reader.read(file)
            if not isinstance(source, Source):
                raise TypeError(f"it returned {type(source).__name__}, and not a Source")
        except (*STOPS, MemoryError):
            raise
        except BaseException as error:
            if debugging():
                raise
            raise file.error(
                f"reader '{reader.name}' could not read it ({describe(error)}). Export it "
                "again, or name its format with --format."
            ) from error
    source.path, source.format, source.sha256 = file.path, reader.name, digest.result()
    source.warnings += warnings
    for member in source.members:
        member.id = str(member.id)
    if source.unread:
        known = {member.id for member in source.members}
        ids = source.forces.member_ids if source.forces else ()
        source.members += [Member(name) for name in ids if name not in known]
    for member in source.members:
        member.unread += tuple(source.unread)
        take_coordinates(member)
    return source


def _sha256(file: Input) -> str:
    if file.in_memory:
        return hashlib.sha256(file.data).hexdigest()
    digest, block = (
        hashlib.sha256(),
        memoryview(bytearray(min(_HASHED_AT_ONCE, file.path.stat().st_size + 1))),
    )
    with file.path.open("rb", buffering=0) as stream:
        while size := stream.readinto(block):
            digest.update(block[:size])
    return digest.hexdigest()
