"""Many outcomes under one design, as the table that a paper prints."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import listed
from ...language import said, say, sentences, to_say
from ...stats.designs.blocks.analysis import MarginsResult
from ...stats.designs.factorial.analysis import FactorialResult
from ...stats.designs.factorial.means import compared
from ...stats.designs.one_way import OneWayResult
from ...stats.designs.precision.analysis import PrecisionResult
from ...stats.designs.repeated.analysis import RepeatedResult
from ...stats.designs.two_way.analysis import TwoWayResult
from ...stats.inputs.summaries import Summaries
from ...stats.methods.comparisons import Comparisons, compare, holm
from ...stats.results import Notes
from ..model import Cell, Column, PaperTable, Report, Section, Text
from ..parts import cells
from ..parts.comparisons import METHOD_NAMES, letters_by_name
from .factorial.effects import source, tests_of
from .factorial.report import design_of

# Beyond this many groups, letters run into words.
_MOST_LETTERED = 30
_TESTS = {
    "classic": to_say("one-way ANOVA"),
    "welch": to_say("a Welch test"),
    "student": to_say("Student's t-test"),
    "ranks": to_say("a rank test"),
}


class Spread(NamedTuple):
    name: str
    n: int
    mean: float
    sd: float | None


class Line(NamedTuple):
    """One outcome. `ps` is by effect, and `test` says where they come from, which may be a `model`."""

    groups: Sequence[Spread]
    decimals: int
    comparisons: Comparisons | None
    ps: Mapping[str, float | None]
    test: str
    model: bool = False


def _line(data: Summaries, comparisons: Comparisons | None, ps: Mapping[str, float | None], test: str) -> Line:
    groups = [
        Spread(it.name, it.n, float(it.mean), None if it._variance is None else it._variance**0.5) for it in data.groups
    ]
    return Line(groups, cells.decimals_of(data), comparisons if data.k <= _MOST_LETTERED else None, ps, test)


def _of_blocks(result: MarginsResult) -> Line:
    margin, error = result._margins[0], result.anova.error
    groups = [
        Spread(name, margin.size, float(mean), float(sd))
        for name, mean, sd in zip(margin.names, margin.means, margin.sds, strict=True)
    ]
    decimals = cells.decimals_for(0, ((error.ms or 0) / margin.size) ** 0.5) if error.ms else 3
    test = say("an ANOVA in randomized blocks") if len(result._margins) == 2 else say("a Latin square ANOVA")
    return Line(
        groups, decimals, result.comparisons, {"": result.anova.treatment.p}, test, model=len(result._margins) == 2
    )


def _of_two_way(result: TwoWayResult, settings: Mapping[str, str]) -> Line:
    a, b, data = settings.get("a_name") or "A", settings.get("b_name") or "B", result._model.data
    ps = {
        a: result.anova.a.p,
        say("{inner} within {outer}", inner=b, outer=a) if result.nested else b: result.anova.b.p,
    }
    ps |= {f"{a} × {b}": result.anova.interaction.p} if result.anova.interaction else {}
    lettered = result.anova.interaction and not result.random and data.k <= _MOST_LETTERED
    pairs = compare(data, settings.get("comparisons", "tukey"), 0, result.alpha, Notes()) if lettered else None
    return _line(data, pairs, ps, say("two-way ANOVA"))


def _of_factorial(result: FactorialResult) -> Line:
    tests, names, pairs = tests_of(result), result._data.names, None
    if len(result.factors) == 1:
        pairs = result.comparisons[0].comparisons if result.comparisons else None
    elif len(names) <= _MOST_LETTERED:
        pairs = Notes().attempt(
            "", compared, result._fit, range(len(result.factors)), {}, names, result._method, result.alpha
        )
    ps = {source(result, key): tests[key].p for key in sorted(tests, key=lambda it: (len(it), it))}
    line = _line(result._data, pairs, ps, say("a {design}", design=design_of(result)))
    return line._replace(model=bool(result._fit.trial.blocks or result.covariates))


def line_of(result: Any, settings: Mapping[str, str]) -> Line:
    """The t-tests have no class in common, and are known by their `primary` test."""
    if isinstance(result, FactorialResult):
        return _of_factorial(result)
    if isinstance(result, TwoWayResult):
        return _of_two_way(result, settings)
    if isinstance(result, MarginsResult):
        return _of_blocks(result)
    if isinstance(result, PrecisionResult):
        return _line(result._data, None, {"": result.anova.between.p}, say(_TESTS["classic"]))
    if isinstance(result, RepeatedResult):
        anova = result.anova
        ps = {say("Occasion"): anova.occasion.p_greenhouse_geisser}
        if anova.group and anova.interaction:
            ps = {say("Group"): anova.group.p, **ps, say("Group × occasion"): anova.interaction.p_greenhouse_geisser}
        test = say("repeated-measures ANOVA with the Greenhouse-Geisser correction")
        return _line(result._data, None if anova.group else result.comparisons, ps, test)
    test = said(_TESTS).get(
        result.primary.test, say("a paired t-test") if hasattr(result, "differences") else say("a one-sample t-test")
    )
    pairs = result.comparisons if isinstance(result, OneWayResult) else None
    return _line(result._data, pairs, {"": result.primary.p}, test)


def _group_cell(line: Line, name: str, usual_n: int, show: str) -> Cell:
    own = {it.name: at for at, it in enumerate(line.groups)}
    if name not in own:
        return cells.DASH
    group, letters = line.groups[own[name]], letters_by_name(line.comparisons, list(own))
    spread = group.sd if show == "sd" or group.sd is None else group.sd / group.n**0.5
    text = " ± ".join(cells.rounded(it, line.decimals) for it in (group.mean, spread) if it is not None)
    text += f" {letters[own[name]]}" if letters else ""
    return Cell(text if group.n == usual_n else f"{text} (n = {group.n})")


def _p_columns(lines: Sequence[Line], alpha: float, adjusted: bool) -> dict[str, list[Cell]]:
    found = {}
    for effect in dict.fromkeys(key for it in lines for key in it.ps):
        ps = [it.ps.get(effect) for it in lines]
        kinds = {"p": ps}
        if adjusted:
            by_holm = iter(holm(np.array([it for it in ps if it is not None])).tolist())
            kinds["Holm's p"] = [None if it is None else next(by_holm) for it in ps]
        for kind, own in kinds.items():
            texts = [cells.DASH if it is None else Cell(cells.p_text(it, alpha).replace(" ", ""), (it,)) for it in own]
            found[f"{kind}, {effect}" if effect else kind] = texts
    return found


def _note(lines: Sequence[Line], alpha: float, show: str, transform: str, adjusted: bool) -> str:
    spread = say(show.upper())
    values = (
        say("Values are mean ± {spread} after the transform {transform}.", spread=spread, transform=transform)
        if transform
        else say("Values are mean ± {spread}.", spread=spread)
    )
    parts = [values, say("P values are from {tests}.", tests=listed(dict.fromkeys(it.test for it in lines), last="or"))]
    if methods := dict.fromkeys(
        say(METHOD_NAMES[it.comparisons.method]) for it in lines if it.comparisons and it.comparisons.letters
    ):
        parts.append(
            say(
                "Means in a row that share no letter differ at p < {alpha}, by {names}.",
                alpha=alpha,
                names=listed(methods),
            )
        )
    if any(it.model for it in lines):
        parts.append(say("The means are as observed; the letters compare the model's means."))
    return " ".join([*parts, say("Holm's p allows for the number of outcomes.")] if adjusted else parts)


def report(
    lines: Mapping[str, Line], failed: Mapping[str, str], alpha: float, *, show: str, transform: str, adjusted: bool
) -> Report:
    own = list(lines.values())
    warnings = [
        Text(sentences(say("{name} was not analysed.", name=name), reason), "warning")
        for name, reason in failed.items()
    ]
    if not own:
        return Report(warnings, [], "", say("Several outcomes"))
    sizes: dict[str, list[int]] = {}
    for group in (group for it in own for group in it.groups):
        sizes.setdefault(group.name, []).append(group.n)
    usual = {name: max(set(it), key=it.count) for name, it in sizes.items()}
    ps = _p_columns(own, alpha, adjusted)
    heads = [
        Column(say("Outcome"), "text"),
        *(Column(f"{name} (n = {n})".strip()) for name, n in usual.items()),
        *map(Column, ps),
    ]
    rows = [
        [
            Cell(outcome),
            *(_group_cell(line, name, n, show) for name, n in usual.items()),
            *(it[at] for it in ps.values()),
        ]
        for at, (outcome, line) in enumerate(lines.items())
    ]
    tested = [p for it in own for p in it.ps.values() if p is not None]
    lead = say(
        "In {count} outcomes, {small} of {total} tests have p below {alpha}. If there were no effects, "
        "chance alone would give {expected} on average.",
        count=len(own),
        small=sum(it < alpha for it in tested),
        total=len(tested),
        alpha=alpha,
        expected=cells.short(alpha * len(tested), 2),
    )
    advice = Text(say("Open an outcome to see its checks of the assumptions before you publish its row."), "quiet")
    note = _note(own, alpha, show, transform, adjusted)
    table = PaperTable(say("Means by group"), heads, rows, [], note)
    return Report([Text(lead, "lead"), *warnings, advice], [Section("", [table])], note, say("Several outcomes"))
