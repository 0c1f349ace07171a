"""Putting the doubts that decide a verdict to the engineer, with the settings for each answer."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from .._base.parameters import Vocabulary
from .._base.patterns import literal
from .._model.doubts import Answer, Doubt
from .._results.digest import toml
from .._results.member import MemberResult
from .._results.questions import Choice, Question
from .._results.style import ratio_text
from .._steps.formulas import display_factor
from .readings import Inquiry, Reading


def note_doubts(result: MemberResult, inquiry: Inquiry) -> None:
    """Say on a member how each of its doubts was taken, or that it waits on it."""
    asked = dict(inquiry.asked)
    for index, doubt in enumerate(inquiry.doubts):
        answer = doubt.adverse if inquiry.shown[index] else doubt.favourable
        if index in asked:
            figures = "; ".join(
                f"{own.label}: {'not checked' if ratio is None else ratio_text(ratio)}"
                for own, ratio in _ratios(inquiry, index, asked[index])
            )
            result.reasons.append(f"{doubt.text} [{figures}]")
            result.questions += (doubt.id,)
            result.status = "incomplete"
        else:
            result.assumptions.append(_settled(doubt.text, answer.label, result.status == "fail"))


# Thousands of members share each.
@lru_cache(maxsize=256)
def _settled(question: str, answer: str, fails: bool) -> str:
    verdict = "It fails even on the answer" if fails else "Either will do; shown for"
    return f'{question} {verdict} "{answer}"'


def _ratios(inquiry: Inquiry, index: int, other: Reading) -> list[tuple[Answer, float | None]]:
    """The doubt's two answers in its own order, with the member's ratio on each."""
    doubt, shown, tried = inquiry.doubts[index], inquiry.tried[inquiry.shown], inquiry.tried[other]
    unchecked = not tried.finding.failed and tried.gaps - shown.gaps
    ratios = [shown.ratio, None if unchecked else tried.ratio][:: -1 if inquiry.shown[index] else 1]
    return list(zip((doubt.favourable, doubt.adverse), ratios, strict=True))


def gather(inquiries: Iterable[Inquiry], vocabulary: Vocabulary) -> list[Question]:
    """Like doubts as one question, the one with most members first."""
    first: dict[str, Doubt] = {}
    members: dict[str, dict[str, list[tuple[Answer, float | None]]]] = {}
    for inquiry in inquiries:
        for index, other in inquiry.asked:
            doubt, name = inquiry.doubts[index], inquiry.tried[other].trial.member.id
            first.setdefault(doubt.id, doubt)
            members.setdefault(doubt.id, {})[name] = _ratios(inquiry, index, other)
    questions = [
        Question(
            key,
            first[key].text,
            list(own),
            [_choice({n: pair[side] for n, pair in own.items()}, vocabulary) for side in (0, 1)],
        )
        for key, own in members.items()
    ]
    return sorted(questions, key=lambda question: (-len(question.members), question.id))


def _choice(members: Mapping[str, tuple[Answer, float | None]], vocabulary: Vocabulary) -> Choice:
    answers, ratios = zip(*members.values(), strict=True)
    ratio = None if None in ratios else max(ratios)
    if answers[0].settings:
        return Choice(answers[0].label, answers[0].settings.rstrip("\n") + "\n", ratio)
    lines = {name: _lines(answer.parameters, vocabulary) for name, (answer, _) in members.items()}
    alike: dict[str, list[str]] = {}
    for name, text in lines.items():
        alike.setdefault(text, []).append(name)
    rules = [f"[[members]]\nids = {_ids(ids)}\n{text}\n" for text, ids in alike.items()]
    return Choice(answers[0].label, "\n".join(rules), ratio, lines)


def _ids(ids: Sequence[str]) -> str:
    return toml([literal(name) for name in ids])


def _lines(parameters: Mapping[str, Any], vocabulary: Vocabulary) -> str:
    lines = []
    for name, value in parameters.items():
        parameter = vocabulary.find(name)
        if parameter and isinstance(value, float):
            value = float(f"{value / display_factor(parameter.unit):.6g}")
        lines.append(f"{name} = {toml(value)}")
    return "\n".join(lines)
