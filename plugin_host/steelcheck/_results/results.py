"""The results of a job, as objects and as the stored format."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from .._base.arguments import several
from .._base.errors import InputError, listed, nearest
from .._model.cases import Fate, LoadCase
from .._model.settings import Settings
from .._model.source import Source
from .._version import __version__
from .questions import Question
from .records import columns_of, member_record, question_record
from .sheet import Sheet

if TYPE_CHECKING:
    import polars as pl
from .member import STATUSES, MemberResult, Status

FORMAT = 1


@dataclass
class Results:
    """Iterate over the members, or look one up by id."""

    code: str
    code_title: str
    catalogue: str
    members: list[MemberResult]
    cases: list[LoadCase]
    warnings: list[str]
    cautions: list[str]
    """Assumptions that could give a false pass. Show them first."""
    sources: list[Source] = field(repr=False)
    settings: Settings = field(repr=False)
    plugins: dict[str, str] = field(repr=False)
    """Each plugin's version."""
    _make_sheet: Callable[[Mapping[int, MemberResult]], dict[int, Sheet]] = field(repr=False)
    """From the results of some members, by their positions in the model."""
    _write: Callable[[Results, Sequence[Path]], None] = field(repr=False)
    amendments: str = ""
    """The amendments to the code that the checks follow."""
    questions: list[Question] = field(default_factory=list)
    """Those on which a verdict turns, the one with most members first."""
    fates: list[Fate] = field(default_factory=list)
    """What became of each case of the input."""
    not_asked: list[str] = field(default_factory=list)
    """The titles of the optional checks that no member asked for."""

    def __iter__(self) -> Iterator[MemberResult]:
        return iter(self.members)

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, member_id: str | int) -> MemberResult:
        return self.members[self._positions[str(member_id)]]

    def __contains__(self, member: object) -> bool:
        if isinstance(member, MemberResult):
            return member in self.members
        return str(member) in self._positions

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {member.id: index for index, member in enumerate(self.members)}

    @property
    def counts(self) -> dict[Status, int]:
        found = Counter(member.status for member in self.members)
        return {status: found[status] for status in STATUSES}

    @property
    def verdict(self) -> Status:
        """The job's status. It passes only if some member was checked, and all that were pass."""
        counts = self.counts
        if counts["fail"]:
            return "fail"
        return "incomplete" if counts["incomplete"] or not counts["pass"] else "pass"

    def worst_first(self) -> list[MemberResult]:
        """Failing members, then the rest by ratio."""
        by_ratio = sorted(self.members, key=lambda member: -(member.utilisation or 0.0))
        return sorted(by_ratio, key=lambda member: member.status != "fail")

    def grouped(self, what: Literal["assumptions", "reasons"]) -> dict[str, list[str]]:
        """The ids under each assumption or reason, the commonest first.

        Texts that differ only in the figures bracketed at their end are one group.
        """
        exact: dict[str, list[str]] = defaultdict(list)
        for member in self.members:
            name = member.id
            for text in getattr(member, what):
                exact[text].append(name)
        stems = {text: text.rpartition(" [")[0] if text.endswith("]") else "" for text in exact}
        variants = Counter(stems.values())
        groups: dict[str, list[str]] = {}
        for text, ids in exact.items():
            stem = stems[text]
            title = f"{stem} [figures on each member]" if stem and variants[stem] > 1 else text
            groups.setdefault(title, []).extend(ids)
        return dict(sorted(groups.items(), key=lambda item: -len(item[1])))

    def sheet(self, member_id: str | int) -> Sheet:
        """One member's calculation, step by step."""
        return self.sheets([member_id])[0]

    def sheets(self, member_ids: Iterable[str | int] | str | int) -> list[Sheet]:
        """Several members' sheets, which take less time together than one by one."""
        positions = [self._position(str(name)) for name in several(member_ids)]
        made = self._make_sheet({index: self.members[index] for index in positions})
        return [made[index] for index in positions]

    def _position(self, member_id: str) -> int:
        if member_id not in self._positions:
            alike = [name for name in self._positions if name.casefold() == member_id.casefold()]
            if len(alike) != 1:
                raise InputError(
                    f"No member '{member_id}'.{nearest(member_id, self._positions)} "
                    f"The members are {listed(self._positions)}."
                )
            member_id = alike[0]
        return self._positions[member_id]

    def write(self, *paths: str | PathLike[str]) -> None:
        """Write files, each in the format of its extension. All are written, or none."""
        self._write(self, [Path(path) for item in paths for path in several(item)])

    def to_rows(self) -> list[dict[str, Any]]:
        """A flat record per member, which pandas.DataFrame accepts."""
        columns = self.to_columns()
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def to_columns(self) -> dict[str, list[Any]]:
        """The same as a list for each heading."""
        basis = {"code": self.code, "amendments": self.amendments}
        return columns_of(self.members) | {name: [text] * len(self) for name, text in basis.items()}

    def to_table(self) -> pl.DataFrame:
        import polars as pl

        return pl.DataFrame(self.to_columns(), strict=False)

    def to_dict(self) -> dict[str, Any]:
        """The results as stored in JSON."""
        return {
            "format": FORMAT,
            "version": __version__,
            "code": self.code,
            "amendments": self.amendments,
            "catalogue": self.catalogue,
            "limit": self.settings.limit,
            "job": dict(self.settings.table("job")),
            "plugins": [{"name": name, "version": v} for name, v in self.plugins.items()],
            "disabled": list(self.settings.disable),
            "inputs": [
                {"name": source.path.name, "format": source.format, "sha256": source.sha256}
                for source in self.sources
            ],
            "settings": [
                {"name": path.name, "sha256": digest}
                for path, digest in self.settings.sha256.items()
            ],
            "cases": [case.name for case in self.cases],
            "counts": self.counts,
            "questions": [question_record(question) for question in self.questions],
            # Cautions are warnings too, so that a script that reads only those misses none.
            "cautions": self.cautions,
            "warnings": self.cautions + self.warnings,
            "members": [member_record(member) for member in self.members],
        }
