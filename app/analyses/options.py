"""The settings that analyses offer."""

from dataclasses import replace

from ..shapes import FIGURE_PANEL, PLANNED_PANEL, TABLE_PANEL, Choice, Option

CONFIDENCE = Option(
    "confidence",
    "Confidence level (%)",
    "Also sets the level of the tests: 95 means a significance level of 5%.",
    default="95",
    numeric=True,
    written="percent",
)


def _test(*choices: Choice) -> Option:
    about = "Choose it before you see the result. The verdict and the sentence to cite follow it."
    return Option("test", "Test", about, choices, default=choices[0].token)


ONE_WAY_TEST = _test(
    Choice("classic", "Classic F (equal variances)"),
    Choice("welch", "Welch's ANOVA (unequal variances)"),
    Choice("ranks", "Kruskal-Wallis (ranks of observations)"),
)
TWO_GROUP_TEST = _test(
    Choice("welch", "Welch's t (unequal variances)"),
    Choice("student", "Student's t (equal variances)"),
    Choice("ranks", "Mann-Whitney (ranks of observations)"),
)
PAIRED_TEST = _test(Choice("t", "Paired t"), Choice("ranks", "Signed-rank (ranks of observations)"))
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
        Choice("auto", "To match the test"),
        Choice("tukey", "Tukey-Kramer (equal variances)"),
        Choice("games-howell", "Games-Howell (unequal variances)"),
        Choice("dunnett", "Dunnett (each against a control)"),
        Choice("holm", "Holm"),
        Choice("bonferroni", "Bonferroni"),
        Choice("lsd", "Fisher's LSD (unadjusted)"),
        Choice("dunn", "Dunn (ranks)"),
    ),
    default="auto",
)
CONTROL = Option("control", "Control group for Dunnett's method", "Its name; the first group if left empty.")
ERROR_BARS = Option(
    "error_bars",
    "Error bars",
    choices=(
        Choice("ci", "Interval from the group's own SE"),
        Choice("pooled-ci", "Interval assuming equal variance"),
        Choice("sd", "SD"),
        Choice("se", "SE"),
    ),
    default="ci",
    panel=FIGURE_PANEL,
    display=True,
    page_only=True,
)
OWN_ERROR_BARS = replace(ERROR_BARS, choices=tuple(it for it in ERROR_BARS.choices if it.token != "pooled-ci"))


def _on_the_page(key: str, label: str, *choices: Choice, about: str = "", panel: str = FIGURE_PANEL) -> Option:
    return Option(key, label, about, choices, choices[0].token, panel, display=True, page_only=True)


FIGURE = _on_the_page("figure", "Means as", Choice("points", "Points"), Choice("bars", "Bars from zero"))
_BRACKETS, _NO_MARKS = Choice("brackets", "Brackets with p"), Choice("none", "Nothing")
MARKS = _on_the_page(
    "marks",
    "Comparisons as",
    Choice("letters", "Letters"),
    _BRACKETS,
    _NO_MARKS,
    about="Brackets fit up to six pairs of groups with short names.",
)
BRACKET = _on_the_page("marks", "The test as", _BRACKETS, _NO_MARKS)
# These apply to a finished report, whatever its design.
OUTCOME = (
    Option("outcome_name", "What was measured", "Such as Body weight.", panel=FIGURE_PANEL, display=True),
    Option("unit", "Its unit", "Such as kg.", panel=FIGURE_PANEL, display=True),
)
DIGITS = _on_the_page(
    "digits",
    "Digits in the tables",
    Choice("supported", "Those that the input supports"),
    Choice("six", "Six, as in OpenEpi"),
    panel="Options",
)

TWO_WAY = (
    Option("a_name", "Name of factor A (optional)", panel="", display=True),
    Option("b_name", "Name of factor B (optional)", panel="", display=True),
    Option(
        "interaction",
        "Interaction",
        choices=(Choice("yes", "Test it", True), Choice("no", "Leave it out of the model", False)),
        default="yes",
    ),
    Option(
        "ss_type",
        "Sums of squares",
        "The types differ only when N is unequal.",
        (Choice("1", "Type I (A first, then B)"), Choice("2", "Type II"), Choice("3", "Type III (as in SPSS)")),
        default="2",
    ),
    Option(
        "random",
        "Random factors",
        "A factor is random when its levels are a sample of many, such as batches.",
        (
            Choice("none", "Neither", ()),
            Choice("a", "A", ("a",)),
            Choice("b", "B", ("b",)),
            Choice("both", "Both", ("a", "b")),
        ),
        default="none",
    ),
    Option(
        "nested",
        "Design",
        "B is nested when each level of A has its own levels of B, whatever they are called.",
        (Choice("no", "A and B are crossed", False), Choice("yes", "B is nested in A", True)),
        default="no",
    ),
)

TRANSFORM = Option(
    "transform",
    "Transform the observations",
    "A logarithm often helps when the spread grows with the mean.",
    (
        Choice("none", "No transform"),
        Choice("log", "Natural logarithm"),
        Choice("log10", "Base-10 logarithm"),
        Choice("sqrt", "Square root"),
    ),
    default="none",
    panel=TABLE_PANEL,
)
SEED = Option(
    "seed",
    "Seed of the permutation test",
    "The same seed gives the same p.",
    default="1",
    panel=TABLE_PANEL,
    numeric=True,
)


def rounding_check(symbol: str) -> tuple[Option, ...]:
    about = "Tells whether the value in a paper fits its table. Type it with the paper's digits."
    digits = (Choice("no", "Rounded", False), Choice("yes", "Exact", True))
    as_typed = "Leave empty to go by the digits typed."
    return (
        Option("exact", "The means and SDs are", choices=digits, default="no"),
        Option(f"reported_{symbol.lower()}", f"Reported {symbol} to check", about, numeric=True),
        Option("reported_p", "Reported p to check", "Such as 0.031, <0.001 or NS."),
        Option(
            "whole_numbers",
            "The observations were whole numbers",
            "Such as counts or single ratings. Checks whether each mean and SD is possible.",
            (Choice("no", "No, or unknown", False), Choice("yes", "Yes", True)),
            default="no",
        ),
        Option("mean_decimals", "Decimals of the means", as_typed, numeric=True),
        Option("sd_decimals", "Decimals of the SDs or SEs", as_typed, numeric=True),
    )


_POOLED = "One spread for all groups"
POOLED = (
    Option(
        "pooled.sem",
        "Pooled SEM",
        "Fill in one of these, and leave the groups' SD and SE empty.",
        panel=_POOLED,
        numeric=True,
    ),
    Option("pooled.sed", "Or SED", "The standard error of a difference.", panel=_POOLED, numeric=True),
    Option("pooled.sd", "Or pooled SD", "Also called root MSE.", panel=_POOLED, numeric=True),
    Option("pooled.mse", "Or MSE", "The error mean square.", panel=_POOLED, numeric=True),
    Option("pooled.lsd", "Or LSD", "The least significant difference at 5%.", panel=_POOLED, numeric=True),
    Option("pooled.df", "Its df", "N − k if left empty. A trial in blocks has fewer.", panel=_POOLED, numeric=True),
)


_CLAIMS, _HEADING = "Claims to verify", "Heading of the report"
PRECISION = (
    Option(
        "groups_are",
        "The groups are",
        choices=(
            Choice("runs", "Runs or days"),
            Choice("instruments", "Instruments"),
            Choice("laboratories", "Laboratories"),
        ),
        default="runs",
        panel="",
        display=True,
    ),
    Option("claims.repeatability_cv", "Repeatability CV (%)", panel=_CLAIMS, numeric=True),
    Option("claims.repeatability_sd", "Or repeatability SD", panel=_CLAIMS, numeric=True),
    Option(
        "claims.within_lab_cv",
        "Within-laboratory CV (%)",
        "The claim for the total, whatever the groups are.",
        panel=_CLAIMS,
        numeric=True,
    ),
    Option("claims.within_lab_sd", "Or within-laboratory SD", panel=_CLAIMS, numeric=True),
    Option(
        "claims.levels",
        "Number of samples in the study",
        "The concentration levels that you verify in all. They share the risk of a false failure.",
        default="1",
        panel=_CLAIMS,
        numeric=True,
    ),
    *(Option(key, key.capitalize(), panel=_HEADING, display=True) for key in ("title", "analyte", "unit", "date")),
)

PLANNED = (
    Option(
        "contrasts",
        "Weights of contrasts",
        "A weight for each group, summing to 0, with ; between contrasts. A name may lead, as in “Dosed: -1 1/2 1/2”.",
        panel=PLANNED_PANEL,
        written="contrasts",
    ),
    Option(
        "doses",
        "Doses, for a trend",
        "A number for each group, such as 0 5 20.",
        panel=PLANNED_PANEL,
        written="numbers",
    ),
)
EQUIVALENCE = Option(
    "equivalence",
    "Margins of the difference",
    "The largest differences that would not matter, chosen beforehand: -2 3, or just 2 for ±2.",
    panel="Test for equivalence",
    written="margins",
)
EQUIVALENCE_RATIO = Option(
    "equivalence_ratio",
    "Or margins of the ratio",
    "With a logarithm as the transform. Bioequivalence uses 0.8 1.25.",
    panel=EQUIVALENCE.panel,
    written="ratios",
)
OCCASION_NAMES = (
    Option("first_name", "Name of the first occasion", "Such as Before.", panel=FIGURE_PANEL, display=True),
    Option("second_name", "Name of the second occasion", "Such as After.", panel=FIGURE_PANEL, display=True),
)
CORRELATION = Option("r", "Correlation r between the occasions", "Only with each occasion's mean and SD.", numeric=True)
TARGET = Option("target", "Target", "The value to compare the mean with.", panel="", numeric=True)
PLAN = (
    Option("means", "True means", "One for each group, with spaces between them.", panel="", written="numbers"),
    Option("sd", "True SD within each group", panel="", numeric=True),
    Option("power", "Power wanted (%)", "To find N. The usual one is 80.", panel="", numeric=True, written="percent"),
    Option("n", "Or N of each group", "To find the power.", panel="", numeric=True),
)
MODEL_COMPARISONS = Option(
    "comparisons",
    "Pairwise comparisons",
    choices=(Choice("tukey", "Tukey-Kramer"), Choice("lsd", "Fisher's LSD (unadjusted)")),
    default="tukey",
)
FACTORIAL = (
    Option("compare", "Compare the levels of", "A factor's name. Left empty, every factor's levels are compared."),
    Option("within", "At each level of", "Another factor's name, or empty."),
    MODEL_COMPARISONS,
    Option(
        "ss_type",
        "Sums of squares",
        "The types differ only when N is unequal.",
        (
            Choice("auto", "Type II, or Type III with subjects"),
            Choice("2", "Type II"),
            Choice("3", "Type III (as in SPSS)"),
        ),
        default="auto",
    ),
)
