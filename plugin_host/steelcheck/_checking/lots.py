"""Sorting members into the lots that can share a batch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from .._base.parameters import Vocabulary
from .._forces.rows import Rows
from .._model.code import Code
from .._model.members import Member
from .._sections import Section
from .._sections.library import Library
from .kind import Kind
from .trials import Trial, Trials

# Small enough for a batch's arrays to stay in the processor's cache.
_BATCH_ROWS = 48_000
_NOT_FOR_CHECKS = frozenset({"section", "group"})
_NO_SECTION = "No section: give `section` in the input or the settings"


@dataclass
class Lot:
    """Members that can share a batch. No kind means `problem`."""

    section: Section | None
    kind: Kind | None
    problem: str
    trials: list[Trial]
    resized: bool = False
    """Whether they, and the rest of their runs, are being tried in another section."""
    tapers: list[Section] = field(default_factory=list)
    """Each member's, if they taper. `section` is then only the first's."""
    rows: int = 0

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was assumed of its section and its steel."""
        steel = self.kind.steel.assumptions if self.kind else ()
        return *(self.section.notes if self.section else ()), *steel

    def each(self) -> list[Lot]:
        """As each of its members sees it."""
        return [replace(self, section=own) for own in self.tapers] or [self] * len(self.trials)


class Lots:
    def __init__(
        self, trials: Trials, code: Code, rows: Rows, library: Library, vocabulary: Vocabulary
    ) -> None:
        self._code, self._rows, self.library = code, rows, library
        self._restraints, self._in_frame = trials.restraints, trials.in_frame
        self._varying = frozenset(item.name for item in vocabulary if item.varies)
        self._stations, self._cases = rows.stations.tolist(), rows.cases.tolist()

    def of(self, trials: Iterable[Trial], section: Section | None = None) -> Iterator[Lot]:
        """The lots of some members; with `section`, as if they were made of it."""
        alike: dict[tuple[object, ...], list[Trial]] = {}
        stations, cases = self._stations, self._cases
        for trial in trials:
            parameters = trial.member.parameters
            same, varying = _sorted_names(tuple(parameters), self._varying)
            # A length of zero, such as a restrained flange's, is another kind of member.
            shared = (
                same,
                *map(_hashable, map(parameters.__getitem__, same)),
                varying,
                *(v if type(v) is str else not v for v in map(parameters.__getitem__, varying)),
            )
            # Padding to a like size wastes at most half of a batch.
            size = (stations[trial.place] - 1).bit_length(), cases[trial.place].bit_length()
            runs = trial.runs and tuple(
                (run.given, bool(section) or self._is_prismatic(run.pieces))
                for run in trial.runs.values()
            )
            name = section or parameters.get("section")
            alike.setdefault(
                (name, shared, size, runs, trial.without, self._in_frame[trial.place] < 0), []
            ).append(trial)
        for lot in self._with_tapers_together(alike, section):
            own = lot.trials
            places = [trial.place for trial in own]
            rows = int(self._rows.stations[places].max() * self._rows.cases[places].max())
            pieces = (
                max(len(run.pieces) for t in own for run in (t.runs or {}).values())
                if own[0].runs
                else 1
            )
            count = max(_BATCH_ROWS // max(rows * (1 + pieces // 8), 1), 1)
            for start in range(0, len(own), count):
                part = slice(start, start + count)
                some = replace(lot, trials=own[part], tapers=lot.tapers[part])
                some.resized, some.rows = bool(section), rows * len(some.trials)
                yield some

    def _with_tapers_together(
        self, alike: dict[tuple[object, ...], list[Trial]], section: Section | None
    ) -> Iterable[Lot]:
        lots: dict[object, Lot] = {}
        for key, trials in alike.items():
            lot = self._lot(trials[0].member, section)
            if lot.kind and (own := lot.kind.section).taper:
                shared = key[1:], lot.kind.steel, repr(own.parameters), self._lends(trials) and own
                lot = lots.setdefault(shared, lot)
                lot.tapers += [own] * len(trials)
            else:
                lots[key] = lot
            lot.trials += trials
        return lots.values()

    def _lends(self, trials: Iterable[Trial]) -> bool:
        """Whether their section must stand in for that of another piece of their runs."""
        known = self._restraints.frame.sections if self._restraints else ()
        runs = (run for trial in trials for run in (trial.runs or {}).values())
        return not all(known[piece] for run in runs for piece in run.pieces)

    def _is_prismatic(self, pieces: tuple[int, ...]) -> bool:
        return len(pieces) == 1 or not self._restraints or self._restraints.is_uniform(pieces)

    def _lot(self, member: Member, section: Section | None) -> Lot:
        if section is None and "section" not in member.parameters:
            return Lot(None, None, _NO_SECTION, [])
        try:
            section = section or self.library.find(member.parameters["section"])
            shared = {
                name: value
                for name, value in member.parameters.items()
                if (name not in self._varying or type(value) is str) and name not in _NOT_FOR_CHECKS
            }
            own = {n: v for n, v in section.parameters.items() if n not in member.parameters}
            steel = self._code.steel(own | shared, max(s.t_max for s in (section, *section.taper)))
        except (LookupError, ValueError) as error:
            return Lot(section, None, str(error.args[0]).rstrip("."), [])
        shared = own | shared
        if "sway" in shared:
            shared = {"sway_y": shared["sway"], "sway_z": shared["sway"]} | shared
        return Lot(section, Kind(section, steel, shared), "", [])


@lru_cache(maxsize=256)
def _sorted_names(
    names: tuple[str, ...], varying: frozenset[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those of the parameters that a lot shares, and those that vary within it."""
    own = set(names) - _NOT_FOR_CHECKS
    return tuple(sorted(own - varying)), tuple(sorted(own & varying))


def _hashable(value: object) -> object:
    return repr(value) if isinstance(value, list | dict) else value
