import json

import pytest
from click.testing import CliRunner

from summary_anova import InputError, limits
from summary_anova.cli import main

from .papers import TRIAL, as_copied_text, as_html, as_pdf_text, outcomes, whole

FORMS = pytest.mark.parametrize("form", [as_html, as_copied_text, as_pdf_text])
CELLED_FORMS = pytest.mark.parametrize("form", [as_html, as_copied_text])
TAPS = [("Control", 63, 55.1, 10.93), ("Exposed", 17, 47.59, 7.08), ("Former", 15, 49.4, 10.2)]


def table(head, *body, caption="Table 1. Results of the trial", notes=""):
    heads = head if isinstance(head, list) else [head.split("|")]
    rows = [it.split("|") if isinstance(it, str) else it for it in body]
    return {"caption": caption, "head": heads, "body": rows, "notes": notes}


@FORMS
def test_means_are_told_from_counts_and_medians_under_merged_headings(form):
    found = outcomes(form(**TRIAL))
    assert list(found) == ["Age, years", "Tapping score"]
    assert found["Tapping score"] == TAPS
    last = whole(form(**TRIAL))["outcomes"][-1]
    assert (last["spread_kind"], last["printed_p"]) == ("sd", "0.012")


@FORMS
def test_outcomes_across_with_letters_and_n_in_a_footnote(form):
    text = form(
        **table(
            "Treatment|Height (cm)|Yield (g)",
            "Control|12.1 ± 0.4b|3.10 ± 0.21c",
            "Compost|14.9 ± 0.6a|4.82 ± 0.30a",
            "Urea|14.2 ± 0.5a|4.01 ± 0.25b",
            notes="Values are means ± SE of experiments done in triplicate.",
        )
    )
    assert outcomes(text)["Yield (g)"] == [
        ("Control", 3, 3.1, 0.21),
        ("Compost", 3, 4.82, 0.3),
        ("Urea", 3, 4.01, 0.25),
    ]
    assert whole(text)["outcomes"][0]["spread_kind"] == "se"


@CELLED_FORMS
def test_mean_and_sd_as_columns_with_an_n_for_each_outcome(form):
    head = [[("Scale", 2, 1), ("Placebo", 1, 3), ("Drug", 1, 3)], ["n", "Mean", "SD"] * 2]
    found = outcomes(form(**table(head, "Pain score|20|4.5|1.2|22|3.9|1.1", "Sleep score|18|6.1|0.9|21|6.8|1.0")))
    assert found["Sleep score"] == [("Placebo", 18, 6.1, 0.9), ("Drug", 21, 6.8, 1.0)]


@CELLED_FORMS
def test_one_pooled_sem_for_the_row(form):
    rows = "Gain, g/d|612|655|671|14.2|0.03", "Intake, g/d|1410|1432|1455|25.0|0.46"
    answer = whole(form(**table("Item|Control|Low|High|SEM|P-value", *rows)))
    assert [it["spread_kind"] for it in answer["outcomes"]] == ["pooled-se"] * 2
    assert [(it["n"], it["spread"]) for it in answer["outcomes"][0]["groups"]] == [(None, 14.2)] * 3


@CELLED_FORMS
def test_totals_differences_and_statistics_are_no_groups(form):
    head = "Variable|Total (n = 30)|Control (n = 10)|Treated (n = 20)|Difference (95% CI)|t|p"
    rows = (
        "Age (years)|41.0 ± 5.0|40.0 ± 5.1|41.5 ± 4.9|1.5 (−2.4 to 5.4)|0.78|0.44",
        "Weight (kg)|72.0 ± 9.0|70.0 ± 8.0|73.0 ± 9.4|3.0 (−4.1 to 10.1)|0.86|0.40",
    )
    assert [it[0] for it in outcomes(form(**table(head, *rows)))["Age (years)"]] == ["Control", "Treated"]


@CELLED_FORMS
def test_sections_name_their_rows_and_missing_cells_drop_out(form):
    rows = "Leaf|||", "Iron (mg/kg)|5.1 ± 0.2|n.d.|6.0 ± 0.4", "Root|||", "Iron (mg/kg)|9.1 ± 0.5|8.2 ± 0.3|9.9 ± 0.6"
    found = outcomes(form(**table("Element|Control|Low|High", *rows)))
    assert [it[0] for it in found["Leaf: Iron (mg/kg)"]] == ["Control", "High"]
    assert len(found["Root: Iron (mg/kg)"]) == 3


def test_a_flattened_power_of_ten():
    row = "Count (CFU/g)|1.2 × 108 ± 0.3 × 108|4.5 × 106 ± 0.9 × 106"
    groups = outcomes(as_copied_text(**table("Measure|Control|Treated", row, "pH|6.1 ± 0.2|6.3 ± 0.1")))[
        "Count (CFU/g)"
    ]
    assert [it[2:] for it in groups] == [(1.2e8, 3e7), (4.5e6, 9e5)]


@CELLED_FORMS
def test_groups_by_occasions_are_compared_at_each_occasion(form):
    head = [[("Measure", 2, 1), ("Control (n = 9)", 1, 2), ("Training (n = 11)", 1, 2)], ["Before", "After"] * 2]
    rows = "Mass (kg)|80 ± 9|81 ± 9|82 ± 8|78 ± 8", "Power (W)|210 ± 30|212 ± 29|205 ± 33|240 ± 31"
    found = outcomes(form(**table(head, *rows)))
    assert found["Power (W): After"] == [("Control", 9, 212, 29), ("Training", 11, 240, 31)]


@pytest.mark.parametrize("names", ["Before|After", "Baseline level|Last week", "Day 0|Day 14"])
def test_occasions_never_pass_as_independent_groups_unasked(names):
    text = as_html(**table(f"Measure|{names}", "Mass (kg)|80 ± 9|78 ± 8", "Power (W)|210 ± 30|240 ± 31"))
    assert "same subjects" in whole(text)["doubts"][0]
    assert whole(text, answers={"occasions": "independent"})["doubts"] == []


def test_a_p_on_the_first_row_of_each_block_compares_that_block():
    rows = "North|Wet|36.7 ± 9.7|0.001", "|Dry|5.5 ± 4.3|", "South|Wet|36.2 ± 9.5|0.002", "|Dry|6.7 ± 4.5|"
    answer = whole(as_html(**table("Population|Place|Cover (mean ± SD)|P-value", *rows)))
    assert answer["doubts"] or [it["name"] for it in answer["outcomes"][0]["groups"]] == ["Wet", "Dry"]


@pytest.mark.parametrize(
    "notes", ["Excludes data missing in the control (n = 1) and treated (n = 2) groups.", "In all, n = 120 took part."]
)
def test_other_counts_in_the_notes_are_not_n(notes):
    found = outcomes(as_html(**table("Item|Control|Treated", "Ease score|4.7 ± 0.6|4.2 ± 0.4", notes=notes)))
    assert [it[1] for it in found["Ease score"]] == [None, None]


def test_what_the_table_leaves_out_is_no_doubt_and_can_be_given():
    text = as_html(**table("Item|Control|Treated", "Age (years)|41 ± 6|43 ± 7"))
    assert whole(text)["outcomes"][0]["spread_kind"] is None
    assert outcomes(text, n=[8, 9], spread="se")["Age (years)"] == [("Control", 8, 41, 6), ("Treated", 9, 43, 7)]
    assert whole(text, spread="se")["outcomes"][0]["spread_kind"] == "se"


def test_a_table_without_means_says_what_it_holds():
    rows = "Women, n (%)|12 (60)|9 (45)", "Stay, median (IQR)|4 (2–7)|5 (3–9)"
    answer = whole(as_html(**table("Item|Control (n = 20)|Treated (n = 20)", *rows)))
    assert answer["outcomes"] == []
    assert "counts or percentages, and medians" in answer["notes"][-1]


def test_roles_can_be_set_on_the_command_line():
    flags = ["table", "-", "--format", "json", "--set", "column-4=ignored", "--set", "n-column-2=60"]
    answer = json.loads(CliRunner().invoke(main, flags, input=as_html(**TRIAL)).stdout)
    assert [(it["name"], it["n"]) for it in answer["outcomes"][0]["groups"]] == [("Control", 60), ("Exposed", 17)]


def test_pasted_html_is_only_ever_data(client):
    hostile = '<img src="/x" onerror="alert(1)"><script>alert(2)</script>&lt;b id=x&gt;Control'
    text = as_html(**TRIAL).replace("Control", hostile)
    page = client.post("/", data={"table": "x", "table_html": text}).text
    assert "&lt;b id=x&gt;Control" in page
    assert not any(it in page for it in ("onerror", "alert(2)", "<b id=x>"))


@pytest.mark.parametrize(
    "text",
    [
        "<table><tr><td>" + "<b>" * (limits.HTML_DEPTH + 1),
        f"<table><tr><td colspan={limits.CELL_SPAN + 1}>a</td></tr><tr><td>1</td><td>2</td></tr></table>",
        "<table>" + f"<tr><td colspan={limits.CELL_SPAN} rowspan={limits.CELL_SPAN}>a</td></tr>" * 5,
        "group,n,mean,sd\nA,5,1,1\nB,5," + "1" * 60_000 + "x,1",
    ],
    ids=["depth", "span", "cells", "digits"],
)
def test_limits(client, text):
    answer = client.post("/api/v1/table", json={"table": text})
    assert answer.status_code == 422
    assert any(map(str.isdigit, answer.json["errors"][0]["message"]))


def test_stars_in_a_title_do_not_stop_the_reader():
    assert outcomes("Taps " + "*" * 90 + "x\ngroup,n,mean,sd\nA,5,1,1\nB,6,2,1")["Outcome"][1] == ("B", 6, 2, 1)


def test_prose_is_no_table():
    with pytest.raises(InputError, match="No table"):
        whole("Nothing here")


def test_substances_are_the_groups_and_the_cell_lines_are_outcomes():
    rows = ["3a|0.52 ± 0.11|1.90 ± 0.20|5.71 ± 0.80", "3b|3.61 ± 1.30|6.62 ± 1.50|9.90 ± 1.90"]
    notes = "Mean ± SD of three independent experiments, each made in duplicate."
    found = outcomes(as_html(**table("Compound|IC50 A549 (µM)|IC50 HeLa (µM)|Uptake (ng/mg)", *rows, notes=notes)))
    assert found["IC50 HeLa (µM)"] == [("3a", 3, 1.9, 0.2), ("3b", 3, 6.62, 1.5)]


def test_experiments_in_triplicate_may_be_two_values_or_six():
    notes = "Mean ± SD of two independent experiments in triplicate."
    text = as_html(**table("Treatment|Yield (g)", "Control|3.1 ± 0.2", "Compost|4.8 ± 0.3", notes=notes))
    assert [it[1] for it in outcomes(text)["Yield (g)"]] == [None, None]


def test_a_heading_that_counts_its_subjects_gives_their_n():
    rows = ["Age (years)|51.1 ± 9.2|48.3 ± 8.8|0.40", "Weight (kg)|71.0 ± 11.2|75.3 ± 12.8|0.31"]
    text = as_html(**table("Variable|17 women|23 men|p", *rows, notes="Mean ± SD."))
    assert outcomes(text)["Age (years)"] == [("17 women", 17, 51.1, 9.2), ("23 men", 23, 48.3, 8.8)]
