"""The one-way result, from the verdict down."""

from ..stats.one_way import OneWayResult
from . import cells, tables
from .model import Report, Section, Table, columns
from .one_way_verdict import verdict
from .phrases import noted


def report(result: OneWayResult) -> Report:
    anova, notes = result.anova, result.notes
    main = [
        tables.anova_table(
            {"Between groups": anova.between},
            ("Within groups", anova.within),
            anova.total,
            result.alpha,
            noted(notes, "anova"),
        ),
        tables.bartlett_table(result.bartlett, notes),
        tables.means_table(result._data.groups, result.groups, result.confidence, notes),
        _pooled_intervals(result),
    ]
    sections = [
        Section("", main),
    ]
    return Report(verdict(result), sections, _methods(result))


def _pooled_intervals(result: OneWayResult) -> Table:
    own_df = result.pooled_ci_df == "group"
    rows = []
    for group, it in zip(result._data.groups, result.groups, strict=True):
        name, _, mean, *_ = tables.summary_cells(group, it)
        df = it.n - 1 if own_df else result._data.df_within
        rows.append([name, mean, cells.degrees(df), cells.interval(it.pooled_ci)])
    source = "each group's N − 1, as in OpenEpi" if own_df else "the within-groups df, as in R and most textbooks"
    return Table(
        "Means, with intervals assuming equal variance",
        columns("Group", "Mean", "df", tables.interval_column(result.confidence)),
        rows,
        [f"These use the pooled SD, {cells.digits(result._data.ms_within**0.5)}. The df is {source}."],
    )


def _methods(result: OneWayResult) -> str:
    return (
        "One-way analysis of variance from each group's N, mean and SD, with Bartlett's test of equal variances "
        f"and t intervals at {cells.percent(result.confidence)} confidence."
    )
