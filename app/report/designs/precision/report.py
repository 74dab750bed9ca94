"""The precision report, named as a laboratory names things."""

from ....stats.designs.precision.analysis import LIMIT_FACTOR, PrecisionResult
from ...model import Block, Cell, Column, Report, Section, Step, Table, columns, working_section
from ...parts import cells, observed, tables
from ...parts.formulas import term
from ...parts.phrases import noted
from ...parts.working import anova_steps
from .outliers import outlier_blocks
from .verdict import NAMES, Names, citation, outcome, verdict, verified_claims


def report(result: PrecisionResult, groups_are: str, title: str, analyte: str, unit: str, date: str) -> Report:
    names, anova, notes = NAMES[groups_are], result.anova, result.notes
    effects, error = {f"Between {names.plural}": anova.between}, (f"Within {names.plural}", anova.within)
    sections = [
        Section("", [_estimates(result, names, unit), *_verification(result, names), _limits(result, names, unit)]),
        Section(f"Does any {names.singular} stand out?", outlier_blocks(result, names)),
        Section(
            "Where do the estimates come from?",
            [tables.anova_table(effects, error, anova.total, result.alpha, noted(notes, "anova"))],
            folded=True,
        ),
        *observed.assumptions_section(result.assumptions, notes, on_request=True),
        working_section(_steps(result, names)),
        citation(result, names, unit),
    ]
    methods = (
        "Variance components from a one-way random-effects analysis of variance. Intervals: chi-square for "
        "repeatability, Satterthwaite's df for the total. Verification limits are calculated as in CLSI EP15; "
        "CLSI has neither endorsed nor certified this program."
    )
    facts = {"Analyte": analyte, "Unit": unit, "Date": date}
    return Report(
        verdict(result, names, unit), sections, methods, title, facts=facts, decimals=cells.decimals_of(result._data)
    )


def _in(unit: str) -> str:
    return f" ({unit})" if unit else ""


def _estimates(result: PrecisionResult, names: Names, unit: str) -> Table:
    parts, intervals, level = result.components, result.intervals, result.confidence
    rows = []
    for name, part, found in (
        ("Repeatability", parts.within, intervals.within),
        (names.between, parts.between, None),
        (names.total, parts.total, intervals.total),
    ):
        sd_ci, cv_ci, df = [cells.BLANK if part is parts.between else cells.DASH] * 3
        if found:
            sd_ci, cv_ci = (cells.interval(it, 4, "number") for it in (found.sd, found.cv_percent))
            df = Cell(cells.short(found.df, 4), (found.df,), "df")
        rows.append([Cell(name), cells.number(part.sd), sd_ci, cells.number(part.cv_percent), cv_ci, df])
    heads = columns(
        "Source", "SD", tables.interval_column(level, " of SD"), "CV%", tables.interval_column(level, " of CV"), "df"
    )
    mean = cells.short(result.grand_mean, cells.digits_beside(result.grand_mean, parts.total.sd))
    design = f"{result._data.total:,} results in {result._data.k} {names.plural}"
    key = f"From {design}. CV: the SD as a percentage of the grand mean, {mean}."
    return Table(f"Precision{_in(unit)}", heads, rows, [key, *noted(result.notes, "components", "intervals")])


def _verification(result: PrecisionResult, names: Names) -> list[Block]:
    if result.verification is None:
        return []
    rows = [
        [
            Cell(f"{name} {'CV%' if it.unit == 'cv' else 'SD'}"),
            Cell(cells.short(it.claim), (it.claim,)),
            *map(cells.number, (it.observed, it.upper_limit)),
            cells.degrees(it.df),
            Cell(outcome(it, result)),
        ]
        for name, it in verified_claims(result, names).items()
    ]
    levels = result.verification.levels
    shared = f", shared among {levels} samples" if levels > 1 else ""
    key = (
        f"Chance alone can put an estimate above a true claim. The upper verification limit allows for that, with a "
        f"{cells.percent(result.alpha)} risk of a false failure{shared}."
    )
    heads = columns("Claim", "Claimed", "Observed", "Upper limit", "df", Column("Outcome", "text"))
    return [Table("Verification of the claims", heads, rows, [key])]


def _limits(result: PrecisionResult, names: Names, unit: str) -> Table:
    rows = [
        [Cell("Repeatability limit (r)"), cells.number(result.limits.repeatability)],
        [Cell(names.limit), cells.number(result.limits.reproducibility)],
    ]
    key = (
        f"Each is {LIMIT_FACTOR} SD. If the SDs are the true ones, two results differ by less in about 95% of cases: "
        f"the first when they come from one {names.singular}, the second when they come from two."
    )
    return Table(f"Limits for the difference of two results{_in(unit)}", columns("Limit", "Value"), rows, [key])


def _steps(result: PrecisionResult, names: Names) -> list[Step]:
    data, parts = result._data, result.components
    squares = sum(group.n**2 for group in data.groups)
    estimate = f"({term(data.ms_between)} − {term(data.ms_within)}) / {term(parts.n0)}"
    lines = [
        "n_{0} = (N − Σ n² / N) / (k − 1)",
        f"= ({data.total} − {squares} / {data.total}) / {data.k - 1} = {term(parts.n0)}",
        f"s_{{r}} = √MS_{{within}} = √{term(data.ms_within)} = {term(parts.within.sd)}",
        f"s_{{between}}² = {estimate}" + (f" = {term(parts.between.variance)}" if parts.between.sd else ", set to 0"),
        f"s_{{total}} = √({term(parts.within.variance)} + {term(parts.between.variance)}) = {term(parts.total.sd)}",
    ]
    steps = [*anova_steps(data, result.anova), Step("Split the variance into its components.", lines)]
    for name, it in verified_claims(result, names).items():
        chi_square = term(it.df * (it.upper_limit / it.claim) ** 2)
        limit = f"limit = claim × √(χ² / df) = {term(it.claim)} × √({chi_square} / {it.df}) = {term(it.upper_limit)}"
        steps.append(Step(f"{name}: χ² is the point with alpha / samples above it, on {it.df} df.", [limit]))
    return steps
