"""The list of analyses. Routes, API paths, commands and the navigation bar all follow from it."""

from ..shapes import Grid, Shape
from . import examples, options
from .analysis import Analysis

__all__ = ["ANALYSES", "HOME", "Analysis"]

_GROUPS_TABLE = "Groups may run down or across, with N, mean and SD or SE, or with cells such as 55.1 ± 10.93."

HOME = Analysis(
    slug="one-way",
    module="one_way",
    menu="One-way",
    title="One-way ANOVA",
    intro="Do the means of your groups differ? Give each group's N, its mean, and either its standard deviation (SD) "
    "or the standard error of its mean (SE).",
    when="Three or more separate groups that differ in one thing, such as the treatment.",
    table_help=_GROUPS_TABLE,
    shape=Shape("groups", (Grid("groups", "Group"),), ("group",)),
    options=(
        options.CONFIDENCE,
        options.POOLED_CI_DF,
        options.COMPARISONS,
        options.CONTROL,
        options.ERROR_BARS,
    ),
    examples=(examples.LEAD_EXPOSURE, examples.FIVE_LABS, examples.LEAD_BY_YEAR, examples.SPECIFIC_CAPACITY),
)

_OTHERS: tuple[Analysis, ...] = ()

ANALYSES = {analysis.slug: analysis for analysis in (HOME, *_OTHERS)}
