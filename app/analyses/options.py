"""The settings that analyses offer."""

from ..shapes import Choice, Option

CONFIDENCE = Option(
    "confidence",
    "Confidence level (%)",
    "Also sets the level of the tests: 95 means a significance level of 5%.",
    default="95",
    numeric=True,
)
POOLED_CI_DF = Option(
    "pooled_ci_df",
    "df of the equal-variance intervals",
    choices=(Choice("group", "Group's N − 1, as in OpenEpi"), Choice("within", "Within-groups df, as in R")),
    default="group",
)
COMPARISONS = Option(
    "comparisons",
    "Pairwise comparisons",
    choices=(
        Choice("tukey", "Tukey-Kramer (equal variances)"),
        Choice("games-howell", "Games-Howell (unequal variances)"),
        Choice("dunnett", "Dunnett (each against a control)"),
        Choice("holm", "Holm"),
        Choice("bonferroni", "Bonferroni"),
    ),
    default="tukey",
)
CONTROL = Option("control", "Control group for Dunnett's method", "Its name; the first group if left empty.")
ERROR_BARS = Option(
    "error_bars",
    "Bars in the figure of means",
    choices=(
        Choice("ci", "Interval from the group's own SE"),
        Choice("pooled-ci", "Interval assuming equal variance"),
        Choice("sd", "SD"),
        Choice("se", "SE"),
    ),
    default="ci",
    display=True,
    page_only=True,
)
