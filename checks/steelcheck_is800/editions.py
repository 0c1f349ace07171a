"""The two editions, and offering a check to the host in both."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeAlias

from steelcheck import Batch, Check, Outcome, Real, step

from .lsm2007 import members as lsm2007
from .mechanics.actions import number
from .mechanics.edition import Edition
from .parameters import (
    BASE,
    BATTENS,
    BEARING,
    BENDING,
    DEFLECTION,
    DRIFT,
    JOINT,
    LACING,
    LENGTHS,
    SEISMIC,
    TACKS,
    names,
)
from .wsm1984 import members as wsm1984

Found: TypeAlias = Outcome | Iterable[Outcome] | None


class MemberRules(Protocol):
    """The checks that each edition has its own clauses for."""

    @property
    def EDITION(self) -> Edition: ...

    def check_compression(self, batch: Batch) -> Found: ...

    def check_tension(self, batch: Batch) -> Found: ...

    def check_bending(self, batch: Batch, major: bool) -> Found: ...

    def check_shear(self, batch: Batch) -> Found: ...

    def check_tension_bending(self, batch: Batch) -> Found: ...

    def check_compression_bending(self, batch: Batch) -> Found: ...

    def check_section(self, batch: Batch) -> Found: ...


EDITIONS: tuple[MemberRules, ...] = (lsm2007, wsm1984)

_MEMBER = (*LENGTHS, *names(BENDING, JOINT))
# Each check's title, the actions that it covers and the parameters that it reads. Results list
# the checks in this order, whichever plugin offers them.
_CHECKS: dict[str, tuple[str, Any, tuple[str, ...]]] = {
    "compression": ("Compression", ("compression",), (*LENGTHS, *names(JOINT))),
    "tension": ("Tension", ("tension",), names(JOINT)),
    "bending-major": ("Major-axis bending", ("Mz",), _MEMBER),
    "bending-minor": ("Minor-axis bending", ("My",), _MEMBER),
    "shear": ("Shear and torsion", ("Vy", "Vz", "T"), ("stiffener_spacing",)),
    "tension-bending": ("Tension with bending", ("tension+bending",), _MEMBER),
    "compression-bending": ("Compression with bending", ("compression+bending",), _MEMBER),
    "section-interaction": ("Section under combined forces", (), _MEMBER),
    "slenderness": ("Slenderness", (), (*LENGTHS, *names(BENDING))),
    "lacing": ("Lacing", (), (*LENGTHS, *names(LACING))),
    "battens": ("Battens and tie plates", (), (*LENGTHS, *names(BATTENS))),
    "tacking": ("Tacking", (), (*LENGTHS, *names(TACKS))),
    "end-connection": ("End connection", (), names(JOINT)),
    "base": ("Column base", (), names(BASE)),
    "web-bearing": ("Web bearing", (), names(BEARING)),
    "seismic": ("Earthquake rules", (), (*_MEMBER, *names(SEISMIC, TACKS))),
    "deflection": ("Deflection", (), ("length", *names(DEFLECTION))),
    "drift": ("Drift", (), names(DRIFT)),
}
# These checks run only on members that have one of their parameters.
_ASKED_BY = {
    "web-bearing": ("bearing_length",),
    "seismic": ("seismic_system",),
    "deflection": tuple(name for name in names(DEFLECTION) if "limit" in name),
    "drift": ("drift_limit",),
}


def offer(
    edition: Edition,
    name: str,
    run: Callable[[Batch], Found],
    only: Callable[[Batch], bool] | None = None,
) -> Check:
    """The check `name` of one edition, for every batch or `only` for some."""
    title, covers, parameters = _CHECKS[name]

    def run_if_ours(batch: Batch) -> Found:
        found = run(batch) if only is None or only(batch) else None
        return _with_depth(batch, found) if found and batch.section.taper else found

    rank, asked_by = list(_CHECKS).index(name), _ASKED_BY.get(name, ())
    codes, many_slices = (edition.code,), not asked_by
    return Check(name, title, run_if_ours, covers, parameters, codes, rank, asked_by, many_slices)


def _with_depth(batch: Batch, found: Outcome | Iterable[Outcome]) -> Iterator[Outcome]:
    """The same outcomes, whose sheets say how deep a tapered member is where they were found."""
    own = number(batch.section.D)
    depth = step("D", own, "mm", title="Depth at this station")

    def steps(shows: Any) -> list[Real]:
        return [depth, *(shows() if callable(shows) else shows)]

    for outcome in [found] if isinstance(found, Outcome) else found:
        # A step stays a plain number unless a sheet is being made.
        yield outcome if depth is own else replace(outcome, shows=partial(steps, outcome.shows))


def offer_in_both(name: str, run: Callable[..., Found]) -> list[Check]:
    """A check that is written once, as `run(batch, edition)`."""
    return [offer(rules.EDITION, name, partial(run, edition=rules.EDITION)) for rules in EDITIONS]
