"""One run, from files to results."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .._base.errors import InputError, listed, nearest
from .._checking.assess import Assessor
from .._checking.check import Check
from .._checking.dispatch import Dispatcher
from .._checking.evaluate import Evaluator
from .._checking.lots import Lots
from .._checking.questions import gather
from .._checking.sheets import SheetMaker
from .._checking.structure import Structure
from .._checking.trials import Trials
from .._forces.other_cases import OtherCases
from .._forces.plan import plan_cases
from .._forces.rows import Rows
from .._join import join
from .._model.code import Code
from .._model.source import Model
from .._plugins.mistakes import refuse_undeclared, undeclared
from .._plugins.registry import Registry
from .._reading.accounting import account_for_inputs, take_named_fittings
from .._reading.input import Input
from .._reading.read import Readers, open_inputs, read
from .._reading.rules import apply_rules
from .._reading.turned import doubt_turned_tubes
from .._results.member import MemberResult
from .._results.results import Results
from .._results.writing import write_results
from .._sections.library import Library
from .remedies import Remedies
from .settings_file import SettingsSource, load_settings

if TYPE_CHECKING:
    from .._restraint.lengths import Restraints

Progress: TypeAlias = Callable[[str, int, int], None]
"""Hears the stage, the work done, and the work in all (0 if unknown)."""


class Job:
    """A run's plugins and settings. `overrides` are as for --set, with `code` and `catalogue`."""

    def __init__(
        self,
        settings: SettingsSource = None,
        overrides: Mapping[str, object] | None = None,
        plugins: Iterable[object] = (),
        progress: Progress = lambda *_: None,
    ) -> None:
        self.registry = Registry(plugins)
        self.settings = load_settings(settings, self.registry, overrides)
        self.code: Code = self.registry.choose("code", self.settings.code)
        # A firm's reader may compare it, however the user spelt it.
        self.settings.code = self.code.name
        self.catalogue = self.registry.choose(
            "catalogue", self.settings.catalogue or self.code.catalogue
        )
        self.progress = progress
        self.cores = 1
        """Only the command uses more, since it copies its process for each."""
        self._restraints: Restraints | None = None

    def library(self) -> Library:
        others = [item for item in self.registry.catalogues.values() if item is not self.catalogue]
        return Library(
            [self.catalogue, *others],
            self.settings.sections,
            self.registry.parameters,
            chosen=bool(self.settings.catalogue),
        )

    def readers(self, forced: str | None = None) -> Readers:
        chosen = self.registry.choose("reader", forced) if forced else None
        return Readers(self.registry.readers, chosen, self.registry.load_failures())

    def open(self, inputs: Sequence[Any], library: Library) -> list[Input]:
        make = partial(
            Input,
            settings=self.settings,
            parameters=self.registry.parameters,
            find_section=library.find,
            code=self.code,
        )
        return open_inputs(inputs, make)

    def load(self, inputs: Sequence[Any], forced: str | None = None) -> tuple[Model, Library]:
        """The inputs joined, with the settings applied."""
        sources, library = [], self.library()
        for file in self.open(inputs, library):
            self.progress(f"Reading {file.path.name}", 0, 0)
            sources.append(read(file, self.readers(forced)))
        take_named_fittings(sources)
        model = join(sources, self.settings, library, self.code)
        apply_rules(model, library)
        account_for_inputs(model)
        self._restraints = None
        if any(member.start for member in model.members.values()):
            from .._restraint.lengths import apply_restraints

            self._restraints = apply_restraints(model, library.find)
        return model, library

    def run(self, inputs: Sequence[Any], forced: str | None = None) -> Results:
        return self.check(inputs, forced)[0]

    def check(self, inputs: Sequence[Any], forced: str | None = None) -> tuple[Results, Dispatcher]:
        """The results, and the means of checking the same members with other sections."""
        model, library = self.load(inputs, forced)
        _refuse_empty(model)
        checks = self._enabled_checks(model)
        self._adjust(model)
        library.adopt(model.sections)
        plan = plan_cases(model, self.code)
        doubt_turned_tubes(model, library)
        trials = Trials(list(model.members.values()), self._restraints)
        rows = Rows(model, plan, trials.together)
        evaluator = Evaluator(checks, self.settings.limit, self._vacated())
        vocabulary = self.registry.parameters
        lots = Lots(trials, self.code, rows, library, vocabulary)
        assessor = Assessor(
            evaluator, Structure(trials, rows, OtherCases(model, plan.fates)), library, vocabulary
        )
        # What a firm's code records in a copy would be lost, and its libraries may not bear one.
        firms = (plugin.offers for plugin in self.registry.plugins if not plugin.ours)
        alone = any(own.get(kind) for own in firms for kind in ("checks", "codes", "catalogues"))
        dispatcher = Dispatcher(trials, lots, assessor, 1 if alone else self.cores)
        done, total = 0, len(model.members)

        def advance(count: int) -> None:
            nonlocal done
            done += count
            self.progress("Checking members", min(done, total), total)

        members, inquiries = dispatcher.check_all(advance)
        shown = [inquiry.tried[inquiry.shown].trial for inquiry in inquiries]
        sheets = SheetMaker(shown, lots, assessor, vocabulary)
        results = Results(
            self.code.name,
            self.code.title,
            self.catalogue.name,
            members,
            plan.given + plan.built,
            list(dict.fromkeys([*model.warnings, *sorted(evaluator.failures)])),
            list(dict.fromkeys(model.cautions)),
            model.sources,
            self.settings,
            {plugin.name: plugin.version for plugin in self.registry.plugins},
            Remedies(members, dispatcher, self.settings, sheets).sheets,
            partial(write_results, self.registry.writers, self.kept(s.path for s in model.sources)),
            amendments=self.code.amendments,
            questions=gather(inquiries, vocabulary),
            fates=plan.fates,
            not_asked=_not_asked([check for _, check in checks], members),
        )
        return results, dispatcher

    def kept(self, inputs: Iterable[Path]) -> list[Path]:
        """The files that no output may replace, wherever a script is when it writes."""
        return [path.absolute() for path in (*inputs, *self.settings.files, *self.registry.files)]

    def announce(self, results: Results) -> Results:
        """Let plugins act on finished results."""
        results.warnings += self.registry.call(
            "steelcheck_results", self.settings.disable, results=results
        )
        return results

    def _enabled_checks(self, model: Model) -> list[tuple[str, Check]]:
        disabled = self.settings.disable
        known = [plugin.name for plugin in self.registry.plugins]
        known += [c.id for plugin in self.registry.plugins for c in plugin.offers.get("checks", ())]
        for name in disabled:
            if name not in known:
                raise InputError(
                    f"disable: no check or plugin is named '{name}'.{nearest(name, known)}"
                )
        if disabled:
            note = f"Disabled by the settings, and so not checked: {', '.join(disabled)}"
            model.cautions.append(note)
            for member in model.members.values():
                member.assumptions.append(note)
        if self.settings.limit != 1:
            model.warnings.append(
                f"A strength ratio over the limit of {self.settings.limit:g} fails"
            )
        return self.registry.checks(self.code.name, disabled)

    def _vacated(self) -> set[str]:
        """The actions that were covered by the plugins named in `disable`."""
        return {
            action
            for plugin, check in self.registry.checks(self.code.name)
            if plugin in self.settings.disable and check.id not in self.settings.disable
            for action in check.covers
        }

    def _adjust(self, model: Model) -> None:
        """A broken plugin may hold a check or a house rule, so nothing passes without it."""
        disabled = self.settings.disable
        failures = self.registry.load_failures(disabled)
        hook, vocabulary = "steelcheck_adjust_model", self.registry.parameters
        as_read = undeclared(model.members.values(), vocabulary)
        adjusters = [name for name in self.registry.having(hook) if name not in disabled]
        failures += self.registry.call(hook, disabled, model=model)
        if as_read or adjusters:
            refuse_undeclared(model, vocabulary, as_read, adjusters)
        model.warnings += failures + self.registry.notes
        for member in model.members.values() if failures else ():
            member.reasons += [f"{text}: mend it, or name it in `disable`" for text in failures]


def _not_asked(checks: Sequence[Check], members: Sequence[MemberResult]) -> list[str]:
    given = set[str]().union(*(result.member.parameters for result in members))
    given.update(*(profile.parameters for profile in {m.profile for m in members} if profile))
    unasked = (check for check in checks if check.asked_by and given.isdisjoint(check.asked_by))
    return list(dict.fromkeys(check.title.lower() for check in unasked))


def _refuse_empty(model: Model) -> None:
    names = listed(str(source.path) for source in model.sources)
    if not model.sources:
        raise InputError("No input was named. Give a file of member forces.")
    if model.forces and model.members:
        return
    advice = [source.no_forces for source in model.sources if source.no_forces]
    advice = advice or ["Add a table of member forces as another input."]
    lacking = "no member forces" if model.members else "no members and no member forces"
    raise InputError(f"{names}: {lacking}. {' '.join(dict.fromkeys(advice))}")
