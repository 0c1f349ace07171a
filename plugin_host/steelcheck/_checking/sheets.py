"""Making sheets: the same checks again, this time keeping their steps."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from .._base.parameters import Vocabulary
from .._forces.rows import Block
from .._model.forces import COMPONENTS
from .._model.members import Member
from .._results.member import MemberResult
from .._results.sheet import Diagram, RunDiagram
from .._sections import Section
from .._steps.formulas import display_factor, figure
from .._steps.trace import tracing
from .assess import Assessor
from .findings import Finding
from .kind import Kind
from .lots import Lot, Lots
from .run import Run
from .trials import Trial

Fields: TypeAlias = dict[int, dict[str, Any]]
"""Some of the fields of each member's `Sheet`, by its position."""

_SHOWN = ("D", "B", "tw", "tf", "A", "Iz", "Iy", "rz", "ry", "Zez", "Zey", "Zpz", "Zpy", "It", "Iw")
_PRINCIPAL = ("Iu", "Iv", "ru", "rv", "alpha")
_RUNS = {
    "y": "buckling about y",
    "z": "buckling about z",
    "top": "the top flange",
    "bottom": "the bottom flange",
}


class SheetMaker:
    """`trials` are the members on the readings that their results show."""

    def __init__(
        self, trials: Sequence[Trial], lots: Lots, assessor: Assessor, vocabulary: Vocabulary
    ) -> None:
        self._trials, self._lots, self._assessor = trials, lots, assessor
        self._vocabulary, self._names = vocabulary, assessor.structure.rows.names

    def tasks(self, results: Mapping[int, MemberResult]) -> list[Callable[[], Fields]]:
        """Like members are traced together, which is far quicker than one by one.

        A check leaves out the terms of an action that its whole batch lacks, so members share a
        batch only if they have the same actions.
        """
        alike: dict[object, list[Trial]] = {}
        for index, result in results.items():
            actions = tuple(map(bool, result.forces.values())), tuple(c.id for c in result.checks)
            alike.setdefault(actions, []).append(self._trials[index])
        lots = [lot for trials in alike.values() for lot in self._lots.of(trials)]
        return [partial(self._of_lot, lot, results) for lot in lots]

    def _of_lot(self, lot: Lot, results: Mapping[int, MemberResult]) -> Fields:
        found: Fields = {}
        block, findings = self._assessor.rows_of(lot), list[Finding]()
        if block is not None and lot.kind:
            with tracing():
                findings, block, find_run = self._assessor.assess(lot, lot.kind, block)
        for column, (trial, own) in enumerate(zip(lot.trials, lot.each(), strict=True)):
            result = results[trial.place]
            inputs = _list_inputs(trial.member, own.section, lot.kind, self._vocabulary)
            if block is None:
                found[trial.place] = {"inputs": inputs, "workings": [], "diagram": None}
                continue
            curves = list(findings[column].curves) if findings else []
            at, workings, runs = (self._case(block, column, result), column), [], []
            if findings:
                order = list(findings[column].checks)
                workings = sorted(findings[column].workings, key=lambda w: order.index(w.result.id))
                runs = self._runs(find_run, block, at) if trial.runs else []
            found[trial.place] = {
                "inputs": inputs,
                "workings": workings,
                "diagram": self._diagram(block, at),
                "runs": runs,
                "curves": curves,
            }
        return found

    def _case(self, block: Block, column: int, result: MemberResult) -> int:
        """The governing one."""
        names = [self._names[case] for case in block.case[:, column].tolist()]
        wanted = [check.case for check in result.checks if check.id == result.governing]
        places = [index for index, name in enumerate(names) if name in wanted] or range(len(names))
        return max(places, key=lambda index: np.abs(block.values["N"][:, index, column]).max())

    def _diagram(self, block: Block, at: tuple[int, int], run: Run | None = None) -> Diagram:
        """`at` is the case, and the member's place in the batch."""
        values = {n: getattr(run, n) for n in COMPONENTS if n != "T"} if run else block.values
        columns = [
            (column[:, *at] / (1e3 if name in ("station", "N", "Vy", "Vz") else 1e6)).tolist()
            for name, column in {"station": (run or block).station, **values}.items()
        ]
        # Rows repeat where the batch has members with more stations.
        rows = (row for row, _ in groupby(zip(*columns, strict=True)))
        stations, *forces = map(list, zip(*rows, strict=True))
        by_name = dict(zip(values, forces, strict=True))
        return Diagram(self._names[block.case[at]], stations, by_name, bool(block.envelope[at]))

    def _runs(
        self, find_run: Callable[[str], Run], block: Block, at: tuple[int, int]
    ) -> list[RunDiagram]:
        column = at[1]
        alike: dict[object, list[str]] = {}
        for name in _RUNS:
            if len((run := find_run(name)).pieces[column]) > 1:
                alike.setdefault((run.pieces[column], run.length[column]), []).append(name)
        found = []
        for names in alike.values():
            run, titles = find_run(names[0]), [_RUNS[name] for name in names]
            title = ", ".join(titles).replace("y, buckling about z", "y and z")
            title = title.replace("the top flange, the bottom flange", "both flanges")
            own = next(s for s in run.segments[column] if s.start == run.start[column])
            found.append(
                RunDiagram(
                    title[0].upper() + title[1:],
                    run.pieces[column],
                    float(run.length[column]) / 1e3,
                    own.start / 1e3,
                    own.end / 1e3,
                    self._diagram(block, at, run),
                )
            )
        return found


def _list_inputs(
    member: Member, section: Section | None, kind: Kind | None, vocabulary: Vocabulary
) -> dict[str, list[tuple[str, str]]]:
    inputs: dict[str, list[tuple[str, str]]] = {"Member": []}
    given = {**(section.parameters if section else {}), **member.parameters}
    for name, value in given.items():
        if name in ("llt_top", "llt_bottom") and value == given.get("llt"):
            continue
        parameter = vocabulary.find(name)
        text = str(value).lower() if isinstance(value, bool) else str(value)
        if parameter and isinstance(value, float):
            text = f"{figure(value / display_factor(parameter.unit), 5)} {parameter.unit}".rstrip()
        inputs["Member"].append((name, text))
    if kind:
        steel = kind.steel
        inputs["Steel"] = [(n, f"{getattr(steel, n):g} MPa") for n in ("fy", "fu", "E")]
    if section:
        figures = {key.partition("_")[0]: (key, v) for key, v in section.properties().items()}
        inputs["Section"] = [
            (name, f"{figure(figures[name][1], 5)} {figures[name][0].partition('_')[2]}")
            for name in (*_SHOWN, *(_PRINCIPAL if section.Izy else ()))
        ]
    return inputs
