"""The list of analyses. Routes, API paths, commands and the navigation bar all follow from it."""

from dataclasses import replace

from ..shapes import LIMITS, OF_OCCASIONS, STATISTICS, WHY_DIFFERENCES, WHY_OBSERVATIONS, Grid, Shape
from . import engines, examples, options
from .analysis import Analysis

__all__ = ["ANALYSES", "HOME", "Analysis"]

_GROUPS_TABLE = (
    "Give summaries (N, mean and SD or SE, or cells such as 55.1 ± 10.93) with the groups down or across. Or give "
    "observations: a column for each group, or one column of values and one of group names."
)

HOME = Analysis(
    slug="one-way",
    calculation=engines.one_way,
    menu="One-way",
    title="One-way ANOVA",
    intro="Do the means of your groups differ? Give each group's N, its mean, and either its standard deviation (SD) "
    "or the standard error of its mean (SE).",
    when="Three or more separate groups that differ in one thing, such as the treatment.",
    table_help=_GROUPS_TABLE,
    shape=Shape("groups", (Grid("groups", "Group", further=LIMITS),), ("group",)),
    options=(
        options.ONE_WAY_TEST,
        options.CONFIDENCE,
        options.POOLED_CI_DF,
        options.COMPARISONS,
        options.CONTROL,
        options.DIGITS,
        *options.rounding_check("F"),
        *options.OUTCOME,
        options.FIGURE,
        options.ERROR_BARS,
        options.MARKS,
        *options.PLANNED,
        *options.POOLED,
        options.TRANSFORM,
        options.SEED,
    ),
    examples=(
        examples.LEAD_EXPOSURE,
        examples.FIVE_LABS,
        examples.LEAD_BY_YEAR,
        examples.SPECIFIC_CAPACITY,
        examples.CONTRAST_AND_TREND,
    ),
)


def _margins(*nouns: str, rows: int) -> Shape:
    grids = tuple(Grid(f"{noun}s", noun.capitalize(), ("name", "mean", "sd"), rows, f"{noun[0]}_") for noun in nouns)
    return Shape("margins", grids, nouns)


_PAIRS = Grid(
    "",
    "Differences",
    STATISTICS,
    grows=False,
    further=tuple(OF_OCCASIONS),
    to_further="I have each occasion's mean and SD",
    replaced=("mean", "sd", "se"),
)
_SHOWN = (options.DIGITS, *options.OUTCOME)
_T_TESTS, _MORE = "t-tests", "More designs"
_OTHERS = (
    Analysis(
        slug="t-test",
        calculation=engines.t_test,
        menu="Two groups",
        family=_T_TESTS,
        title="t-test for two groups",
        intro="Do the means of two separate groups differ? Give each group's N, its mean, and its SD or SE.",
        when="Two separate groups, such as treated and untreated patients.",
        table_help=_GROUPS_TABLE,
        shape=Shape("groups", (Grid("groups", "Group", rows=2, grows=False, further=LIMITS),), ("group",)),
        options=(
            options.TWO_GROUP_TEST,
            options.CONFIDENCE,
            options.DIGITS,
            *options.rounding_check("t"),
            *options.OUTCOME,
            options.FIGURE,
            options.OWN_ERROR_BARS,
            options.BRACKET,
            options.EQUIVALENCE,
            options.EQUIVALENCE_RATIO,
            options.TRANSFORM,
        ),
        examples=(examples.CHOLESTEROL, examples.NEARLY_THE_SAME),
    ),
    Analysis(
        slug="paired-t",
        calculation=engines.paired_t,
        menu="Pairs",
        family=_T_TESTS,
        title="Paired t-test",
        intro="Is there a change within pairs, such as before and after? Give the number of pairs, and the mean and "
        f"the SD or SE of the differences.\n{WHY_DIFFERENCES} Look for the SD of the change, or paste the pairs.",
        when="The same subjects measured twice, or matched pairs.",
        table_help="Give one row with N, mean and SD or SE of the differences, or two columns of observations.",
        shape=Shape("differences", (_PAIRS,), ("pair", "occasion")),
        options=(
            options.PAIRED_TEST,
            options.CONFIDENCE,
            options.CORRELATION,
            *_SHOWN,
            *options.OCCASION_NAMES,
            options.EQUIVALENCE,
            options.EQUIVALENCE_RATIO,
            options.TRANSFORM,
        ),
        examples=(examples.SLEEP, examples.SLEEP_BY_DRUG),
    ),
    Analysis(
        slug="one-sample",
        calculation=engines.one_sample,
        menu="One mean",
        family=_T_TESTS,
        title="One mean against a target",
        intro="Does a mean differ from a known value? Give the target, and the sample's N, mean and SD or SE.",
        when="One sample and a known value, such as the certified value of a reference material.",
        table_help="Give one row with N, mean and SD or SE, or one column of observations.",
        shape=Shape("sample", (Grid("", "Sample", STATISTICS, grows=False),), ()),
        options=(options.TARGET, options.CONFIDENCE, *_SHOWN, options.EQUIVALENCE),
        examples=(examples.REFERENCE_MATERIAL,),
    ),
    Analysis(
        slug="two-way",
        calculation=engines.two_way,
        menu="Two-way",
        family=_MORE,
        title="Two-way ANOVA",
        intro="How do two factors affect the mean, alone and together? Name their levels, and give N, mean and SD or "
        "SE for each combination.",
        when="Separate groups that differ in two things, such as diet and dose; or batches nested in laboratories.",
        table_help="Give one row for each cell: its level of A, its level of B, N, mean and SD or SE. "
        "Or give one row for each observation: its two levels and its value.",
        shape=Shape("cells", (Grid("cells", "Cell", STATISTICS),), ("a", "b")),
        options=(
            options.CONFIDENCE,
            *options.TWO_WAY,
            options.MODEL_COMPARISONS,
            *_SHOWN,
            options.FIGURE,
            options.OWN_ERROR_BARS,
            options.TRANSFORM,
            options.SEED,
        ),
        examples=(examples.TOOTH_GROWTH,),
    ),
    Analysis(
        slug="factorial",
        calculation=engines.factorial,
        menu="Factorial",
        family=_MORE,
        title="Factorial ANOVA",
        intro="How do up to four factors affect the mean, alone and together? Paste your table, and say what each "
        "column holds.\nThis also takes blocks, split-plots, covariates, and subjects who were measured "
        "under several factors.",
        when="Three or four factors; or factors in blocks, on whole plots, with a covariate, or within subjects.",
        table_help="Give a row for each observation: its level of each factor, its value, and any block, subject or "
        "covariate. Or give a row for each cell: its levels, N, mean and SD or SE.",
        shape=Shape(
            "factorial", (), ("a", "block", "subject", "covariate"), optional=("block", "subject", "covariate")
        ),
        options=(options.CONFIDENCE, *options.FACTORIAL, *_SHOWN),
        examples=(examples.THREE_FACTORS,),
    ),
    Analysis(
        slug="repeated",
        calculation=engines.repeated,
        menu="Repeated measures",
        family=_MORE,
        title="Repeated measures",
        intro=f"Do the same subjects change from one occasion to another? Paste each subject's values."
        f"\n{WHY_OBSERVATIONS}",
        when="The same subjects on several occasions, perhaps in separate groups. It needs each subject's values.",
        table_help="Give a row for each subject, with a column for each occasion and perhaps one for the group. "
        "Or give a row for each value, with its subject, occasion and perhaps group.",
        shape=Shape("repeated", (), ("subject", "occasion", "group"), optional=("group",)),
        options=(options.CONFIDENCE, *_SHOWN),
        examples=(examples.DENTAL_GROWTH,),
    ),
    Analysis(
        slug="block",
        calculation=engines.block,
        menu="Blocks",
        family=_MORE,
        title="Randomized blocks",
        intro="Do the treatments differ, allowing for the blocks? Each treatment must have been used once in each "
        "block. Give all the means, and the SDs of the treatments or of the blocks.",
        when="Each treatment used once in each block of similar units, such as a litter, a field or an age group.",
        table_help="Use the headings Margin (treatment or block), Name, Mean and SD. "
        "Or give observations: a column for each treatment and a row for each block.",
        shape=_margins("treatment", "block", rows=5),
        options=(
            options.CONFIDENCE,
            options.MODEL_COMPARISONS,
            *_SHOWN,
            options.FIGURE,
            options.MARKS,
            options.TRANSFORM,
        ),
        examples=(examples.THREE_DRUGS,),
    ),
    Analysis(
        slug="latin-square",
        calculation=engines.latin_square,
        menu="Latin square",
        family=_MORE,
        title="Latin square",
        intro="Do the treatments differ, allowing for rows and columns? Each treatment must stand once in each row and "
        "column. Give all the means, and the SDs of any one of the three.",
        when="Each treatment used once in each row and each column of a square, such as days by operators.",
        table_help="Use the headings Margin (treatment, row or column), Name, Mean and SD. "
        "Or give observations under the headings Treatment, Row, Column and Value.",
        shape=_margins("treatment", "row", "column", rows=4),
        options=(options.CONFIDENCE, *_SHOWN, options.FIGURE, options.MARKS, options.TRANSFORM),
        examples=(examples.ORCHARD_SPRAYS,),
    ),
    Analysis(
        slug="precision",
        calculation=engines.precision,
        menu="Precision",
        family=_MORE,
        title="Laboratory precision",
        intro="How closely do repeated measurements of one sample agree? Give N, mean and SD for each run, instrument "
        "or laboratory. To verify a manufacturer's claims, enter them below.",
        when="One sample measured repeatedly in several runs, instruments or laboratories.",
        table_help=_GROUPS_TABLE,
        shape=Shape("groups", (Grid("groups", "Group"),), ("group",), occasions_are_groups=True),
        options=(*options.PRECISION, options.CONFIDENCE, options.DIGITS),
        examples=(replace(examples.FIVE_LABS, settings={"groups_are": "laboratories"}),),
    ),
    Analysis(
        slug="power",
        calculation=engines.power,
        menu="Sample size",
        title="Power and sample size",
        intro="How many subjects does a study of separate groups need? Give the means that you want to be able to tell "
        "apart, and the SD that you expect.",
        when="A study of two or more separate groups that is still to be done.",
        table_help="",
        shape=Shape("plan", (), ()),
        options=(*options.PLAN, options.CONFIDENCE, options.DIGITS),
        examples=(examples.THREE_ARMS,),
    ),
)

ANALYSES = {analysis.slug: analysis for analysis in (HOME, *_OTHERS)}
