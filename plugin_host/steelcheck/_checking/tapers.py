"""Checking tapered members, at their stations and at the eighths of their lengths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from .._base.types import Array
from .._forces.rows import Block
from .._sections import Section
from .._sections.slicing import Slices
from .batch import Batch
from .evaluate import Evaluator
from .findings import Finding
from .peaks import between_rows
from .span import EIGHTHS

# A slice takes in the stations within this share of the length either side of it.
_SLACK = 0.005


def check_slices(
    evaluator: Evaluator,
    whole: Batch,
    tapers: Sequence[Section],
    block: Block,
    length: Array,
    until_failure: bool,
) -> list[Finding]:
    """`whole` has the members, with a taper and a length for each, and `block` their rows."""
    member, fraction = _places(block, length)
    rows = _rows_at(block.of(member), fraction * length[member], _SLACK * length[member] + 1e-9)
    slices, each = Slices(tapers, member, fraction), [list[Finding]() for _ in tapers]

    def run(own: Evaluator, picked: Array, section: Section) -> list[Finding]:
        return own.run(whole._part(member[picked], section, rows.of(picked)), until_failure)

    many, rest = evaluator.for_slices(whole)
    for own, way in ((many, slices.together), (rest, slices.singly)):
        found: dict[int, Finding] = {}
        for picked, findings in way(partial(run, own)) if own else ():
            found.update(zip(picked.tolist(), findings, strict=True))
        for index in sorted(found):
            each[member[index]].append(found[index])
    return [Finding.of_slices(own, evaluator.order) for own in each]


def _places(block: Block, length: Array) -> tuple[Array, Array]:
    """Each slice's member and share of its length, in order along each member."""
    along = (block.station / length).clip(0, 1)
    at_eighth = np.abs(along - (8 * along).round() / 8) <= _SLACK
    # In two-hundredths, which hold both the eighths and the hundredths.
    wanted = np.zeros((len(length), 201), bool)
    wanted[:, (200 * EIGHTHS).astype(int)] = True
    own = np.where(at_eighth, 0, 2 * (100 * along).round().astype(int))
    wanted[np.arange(len(length)), own] = True
    member, place = wanted.nonzero()
    return member, place / 200


def _rows_at(block: Block, place: Array, slack: Array) -> Block:
    """The rows within `slack` of each place, or else the forces between those either side."""
    forces, near = np.array([*block.values.values()]), np.abs(block.station - place) <= slack
    between = between_rows(block.station, forces, place[None, None])
    # A row that repeats the one before it adds nothing.
    near[1:] &= ~near[:-1] | (forces[:, 1:] != forces[:, :-1]).any(axis=0)
    count = near.sum(axis=0)
    nth = np.minimum(np.arange(max(count.max(), 1))[:, None, None], np.maximum(count - 1, 0))
    row = (near.cumsum(axis=0) > nth[:, None]).argmax(axis=1)
    values = np.where(count, np.take_along_axis(forces, row[None], 1), between)
    return replace(
        block,
        station=np.full(row.shape, place),
        values=dict(zip(block.values, values, strict=True)),
        has_diagram=np.zeros(count.shape, bool),
    )
