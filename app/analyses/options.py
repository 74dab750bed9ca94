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
    "Degrees of freedom of the equal-variance intervals",
    choices=(Choice("group", "Group's N − 1, as in OpenEpi"), Choice("within", "Within-groups df, as in R")),
    default="group",
)
