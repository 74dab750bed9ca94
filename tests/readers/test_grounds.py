"""A word alone settles nothing, and no cell vanishes."""

import pytest

from .papers import as_copied_text, as_html, as_pdf_text, outcomes, whole
from .test_paper_tables import table

HEAD = "Variable|Control (n = 20)|Treated (n = 21)|P"
AGE, MASS = "Age (years)|41.2 ± 6.1|43.0 ± 7.2|0.39", "Mass (kg)|80.1 ± 9.3|78.4 ± 8.8|0.55"


@pytest.mark.parametrize("notes", ["SD, sleep duration.", "RSD, relative standard deviation.", "Male SD rats."])
def test_an_abbreviation_does_not_name_the_spread(notes):
    assert whole(as_html(**table(HEAD, AGE, MASS, notes=notes)))["outcomes"][0]["spread_kind"] is None


def test_a_plural_does():
    assert whole(as_html(**table(HEAD, AGE, MASS, notes="Means ± SDs.")))["outcomes"][0]["spread_kind"] == "sd"


def test_a_damaged_cell_is_asked_about():
    text = as_html(**table("Variable|Control|Low|High", "Age (years)|41 ± 6|43 ±|44 ± 7", notes="Mean ± SD."))
    assert "43 ±" in " ".join(whole(text)["doubts"])


def test_coefficients_do_not_pass_as_means():
    rows = "Age|0.12 (0.03)|0.10 (0.04)", "Income|1.40 (0.52)|1.21 (0.48)"
    assert whole(as_html(**table("Predictor|Men|Women", *rows, caption="Table 3. Regression coefficients")))["doubts"]


def test_counts_beside_a_bare_total_are_not_means():
    rows = "Age, mean (SD)|33.0 (14.1)|36.0 (16.6)|32.8 (13.9)", "Rural|172|13 (7.6)|159 (92.4)"
    answer = whole(as_html(**table("Variable|Total|Severe cases|Mild cases", *rows)))
    assert [it["name"] for it in answer["outcomes"]] == ["Age"]


@pytest.mark.parametrize("cell", ["n = 6, 270 ± 100", "270 ± 100 (n = 6)"])
def test_an_n_in_the_cell_comes_first(cell):
    found = outcomes(as_html(**table(HEAD, AGE, f"Blood (ml)|{cell}|360 ± 190|0.3")))
    assert found["Blood (ml)"][0] == ("Control", 6, 270, 100)


def test_a_footnote_changes_n_for_its_row():
    rows = AGE, "Energy (kcal)b|1899 ± 352|1886 ± 344|0.72"
    found = outcomes(as_copied_text(**table(HEAD, *rows, notes="Valid sample size: b16 vs. 18.")))
    assert [[it[1] for it in groups] for groups in found.values()] == [[20, 21], [16, 18]]


@pytest.mark.parametrize("cell", ["54.9 (11.5; 46–63)", "54.9 [11.5]"])
def test_cells_with_more_in_them(cell):
    found = outcomes(as_html(**table(HEAD, f"Age|{cell}|{cell}|1.0", f"Mass|{cell}|{cell}|1.0", notes="Mean (SD).")))
    assert found["Age"][0] == ("Control", 20, 54.9, 11.5)


def test_what_a_pdf_adds_to_its_text():
    text = as_pdf_text(**table(HEAD.replace("n =", "𝑛 ="), AGE, MASS.replace("Mass", "ﬁbre\x02")))
    assert [it[1] for it in outcomes(text)["Age (years)"]] == [20, 21]


def test_a_name_is_what_a_person_would_call_the_row():
    assert list(outcomes(as_html(**table(HEAD, AGE, MASS)))) == ["Age (years)", "Mass (kg)"]
