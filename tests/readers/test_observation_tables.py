import io
import json

import pytest
from click.testing import CliRunner

from summary_anova import InputError
from summary_anova.analyses import ANALYSES
from summary_anova.cli import main
from summary_anova.readers.questions import Answers, Unanswered
from summary_anova.readers.tables import read_table

from ..support import FormValues, text_of
from . import workbooks
from .test_table_reader import analysed, question, read

GROUPS = {"Low": ["1.5", "2.5", "2.0", "3.1"], "High": ["4.2", "3.9", "5.5"]}
WIDE = "Low,High\n1.5,4.2\n2.5,3.9\n2.0,5.5\n3.1,\n"
LONG = [(name, value) for name, values in GROUPS.items() for value in values]
LAYOUTS = {
    "wide": WIDE,
    "wide, decimal commas, title and note": "Weights\n\n"
    + WIDE.replace(",", ";").replace(".", ",")
    + "\nMeasured in May",
    "wide, aligned": " Low  High\n 1.5   4.2\n 2.5   3.9\n 2.0   5.5\n 3.1",
    "wide, numbered": "No\tLow\tHigh\n1\t1.5\t4.2\n2\t2.5\t3.9\n3\t2.0\t5.5\n4\t3.1",
    "wide, a mean below": "\tLow\tHigh\n\t1.5\t4.2\n\t2.5\t3.9\n\t2.0\t5.5\n\t3.1\nMean\t2.275\t4.533",
    "wide, from Markdown": f"```csv\n{WIDE}```\n",
    "long, a heading like N": "diet,count\n" + "\n".join(map(",".join, LONG)),
    "rows": "Low,1.5,2.5,2.0,3.1\nHigh,4.2,3.9,5.5",
    "long": "diet,weight\n" + "\n".join(map(",".join, LONG)),
    "long, no heading": "\n".join(map("\t".join, LONG)),
    "long, as R prints it": "  weight diet\n"
    + "\n".join(f"{at + 1}    {value} {name:>4}" for at, (name, value) in enumerate(LONG)),
    "long, as R saves it": '"","weight","diet"\n'
    + "\n".join(f'"{at + 1}",{value},"{name}"' for at, (name, value) in enumerate(LONG)),
    "long, names written once": "diet,weight\nLow,1.5\n,2.5\n,2.0\n,3.1\nHigh,4.2\n,3.9\n,5.5",
}
OTHER_DESIGNS = {
    "t-test": WIDE,
    "paired-t": "id,before,after\n1,1.5,2.1\n2,2.5,2.9\n3,NA,4\n4,3.1,4.4",
    "two-way": "len,supp,dose\n" + "\n".join(f"{at * at % 7}.5,{'AB'[at % 2]},{at // 6 + 1}" for at in range(18)),
    "block": "Block,A,B,C\n1,1.5,2.5,4\n2,2.2,2.9,5\n3,0.5,2.0,3.1",
    "latin-square": "row,column,treatment,yield\n"
    + "\n".join(f"{at // 3},{at % 3},{'ABC'[(at // 3 + at) % 3]},{at * at % 7}.{at + 1}" for at in range(9)),
}


def groups_in(source, **answers):
    return {group["name"]: group["values"] for group in read(source, **answers).data["groups"]}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout(layout):
    assert groups_in(LAYOUTS[layout]) == GROUPS
    assert read(LAYOUTS[layout]).remarks[0].startswith("These are 7 observations")


def test_a_workbook():
    assert groups_in(workbooks.xlsx({"Data": workbooks.cells_of(WIDE, ",")}))["High"] == GROUPS["High"]


def test_empty_cells_and_na_are_counted_but_a_shorter_column_is_not():
    assert "Left out as empty or NA: 2." in read("A,B\n1.5,NA\n,2.5\n3.5,4.5\n5.5,6.5\n7.5,").remarks


@pytest.mark.parametrize("heading", ["run,value\n", "", "Runs, May 2020\n\nrun,value\n"])
@pytest.mark.parametrize("comma", [",", ", "])
def test_a_name_that_ends_in_a_digit_does_not_run_into_its_value(heading, comma):
    text = f"{heading}Run 1,120\nRun 1,125\nRun 2,130\nRun 2,131".replace(",", comma)
    assert groups_in(text) == {"Run 1": ["120", "125"], "Run 2": ["130", "131"]}


def test_names_that_differ_in_spelling_alone_are_asked_about():
    text = LAYOUTS["long"].replace("Low,3.1", "low.,3.1")
    assert question(text).key == "spellings"
    assert groups_in(text, spellings="same") == GROUPS
    assert len(groups_in(text, spellings="different")) == 3
    assert len(groups_in("g,y\né 1,1.5\ne\u0301\xa01,2.5\nB,3.5\nB,4.5")) == 2


def test_a_column_headed_patient_is_a_group_unless_it_numbers_the_rows():
    assert list(groups_in("Control,Patient,Sibling\n5,9,6\n7,8,4\n6,12,5\n4,11,7")) == ["Control", "Patient", "Sibling"]
    assert list(groups_in("Patient,Left,Right\n101,9,6\n104,8,4\n107,12,5\n109,3,7")) == ["Left", "Right"]


@pytest.mark.parametrize("title", ["Run", "Day", "Lab"])
def test_numbered_runs_with_their_replicates_across(title):
    assert groups_in(f"{title},Rep 1,Rep 2\n1,5.1,5.2\n2,5.5,5.6\n3,5.3,5.4")["2"] == ["5.5", "5.6"]


def test_a_counting_first_column_is_never_silently_a_group():
    rows = "\n2001,5.1,5.2\n2002,5.5,5.6\n2003,5.3,5.4\n2004,5.0,5.1"
    assert question(f"Vuosi,A,B{rows}").key == "first_column"
    assert list(groups_in(f"Year,A,B{rows}", layout="columns")) == ["A", "B"]


def test_three_whole_numbers_under_each_heading_are_observations():
    assert groups_in("Before\tAfter\n120\t115\n130\t128\n125\t119")["After"] == ["115", "128", "119"]


def test_none_is_a_groups_name():
    assert "None" in groups_in(LAYOUTS["long"].replace("Low", "None"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace("3.9", "<0.5"), "Row 3, column 2: “<0.5” is not a number"),
        (WIDE.replace("1.5", "<0.5"), "Row 2, column 1"),
        (WIDE.replace("1.5", "#DIV/0!"), "Row 2, column 1"),
        (WIDE.replace("3.1", "#DIV/0!"), "Row 5, column 1"),
        (WIDE.replace("3.1", "ND"), "Row 5, column 1"),
        (LAYOUTS["long"].replace("1.5", "lost"), "Row 2, column 2"),
        (LAYOUTS["long, no heading"].replace("1.5", "lost"), "Row 1, column 2"),
        (LAYOUTS["long"].replace(".", ","), "no heading"),
        ("A B\n1.5 2.5\n3.5\n4.5 5.5", "Write NA in empty cells"),
    ],
)
def test_a_value_that_is_no_number_is_an_error_at_its_cell(text, message):
    with pytest.raises(InputError, match=message):
        analysed(text)


@pytest.mark.parametrize(
    ("text", "key", "answer", "first"),
    [
        ("12 14 13\n15 17 11\n19 16 18", "kind", "observations", ["12", "15", "19"]),
        ("g,x\n1,5.5\n1,6.5\n2,7.5\n2,8.5", "layout", "long", ["5.5", "6.5"]),
        ("0,10\n5.5,6.5\n7.5,8.5", "first_row", "heading", ["5.5", "7.5"]),
        ("diet,age,kg\nA,1.5,5.5\nA,2.5,6.5\nB,3.5,7.5\nB,4.5,8.5", "value_column", "kg", ["5.5", "6.5"]),
        ("sex,diet,kg\nf,A,5.5\nm,A,6.5\nf,B,7.5\nm,B,8.5", "factor", "sex", ["5.5", "7.5"]),
    ],
)
def test_what_is_unclear_is_asked(text, key, answer, first):
    assert question(text).key == key
    assert next(iter(groups_in(text, **{key: answer}).values())) == first


def test_summaries_under_unknown_headings_are_not_taken_for_observations():
    assert question("Ryhmä,Lkm,Keskiarvo,SD\nA,63,55.1,10.93\nB,17,47.59,7.08").key == "kind"
    assert read("Arm,N,Score,SD\nA,63,55.1,10.93\nB,17,47.59,7.08").data["groups"][1]["mean"] == "47.59"


def test_pairs_are_matched_by_row_or_by_subject():
    shape = ANALYSES["paired-t"].shape
    long = "subject,time,value\n1,pre,1.5\n2,pre,2.5\n4,pre,3.1\n4,post,4.4\n3,post,4\n2,post,2.9\n1,post,2.1"
    for text in (OTHER_DESIGNS["paired-t"], long):
        assert read_table(text, shape, Answers()).data == {
            "first": ["1.5", "2.5", "3.1"],
            "second": ["2.1", "2.9", "4.4"],
        }


def test_factors_that_play_different_parts_are_asked_about():
    text = "field,seed,kg\n" + "\n".join(
        f"{field},{seed},{ord(seed) % 7}.{len(field)}" for field in ("N", "SW") for seed in "xyz"
    )
    with pytest.raises(Unanswered, match="treatments"):
        analysed(text, ANALYSES["block"])
    assert analysed(text, ANALYSES["block"], factor="seed").anova.treatment.df == 2


@pytest.mark.parametrize(("slug", "text"), [("one-way", WIDE), *OTHER_DESIGNS.items()])
def test_every_calculator_takes_observations_and_saves_them(client, slug, text):
    page = client.post(f"/{slug}", data={"table": text, "transform": "log"})
    assert "Do the assumptions hold?" in page.text
    assert "Ratios of geometric means" in page.text
    again = FormValues(page.text, "again").values
    result, saved = (client.post(f"/files/{slug}/{file}", data=again) for file in ("result.json", "input.csv"))
    assert json.loads(CliRunner().invoke(main, [slug, "-", "--format=json"], input=saved.data).stdout) == result.json
    reopened = client.post(f"/{slug}", data={"file": (io.BytesIO(saved.data), "input.csv")})
    assert FormValues(reopened.text).values["transform"] == "log"
    changed = client.post(f"/{slug}", data={**FormValues(reopened.text).values, "transform": "none"})
    assert "Ratios of geometric means" not in changed.text


def test_the_verdict_warns_of_non_normal_data_and_keeps_its_test(client):
    assert "The residuals show no clear departure" in text_of(client.post("/", data={"table": WIDE}))
    skewed = "A,B\n" + "\n".join(f"{1.9**at:.1f},{1.9**at + 0.5:.1f}" for at in range(12))
    text = text_of(client.post("/", data={"table": skewed}))
    assert "The residuals do not look normal" in text
    assert "that the group means differ: F(1, 22)" in text
    assert "Kruskal-Wallis H(1)" in text_of(client.post("/", data={"table": skewed, "test": "ranks"}))


def test_a_value_outside_a_transforms_domain_is_named(client):
    page = client.post("/", data={"table": WIDE.replace("3.9", "0"), "transform": "log"})
    assert "Row 3, column 2: A logarithm needs a value above 0" in page.text


def test_the_command_line_runs_a_long_permutation_test_on_request():
    table = "A,B\n" + "\n".join(f"{at % 89}.5,{at % 97}.5" for at in range(2600))
    output = CliRunner().invoke(main, ["one-way", "-", "--format=json", "--long-permutation"], input=table).stdout
    assert json.loads(output)["permutation"]["resamples"] == 9999


def test_columns_of_replicates_are_not_taken_for_groups_unasked():
    text = "Rep 1,Rep 2,Rep 3\n1.2,1.4,1.1\n2.2,2.5,2.1"
    assert question(text).key == "layout"
    assert groups_in(text, layout="rows")["Row 2"] == ["1.2", "1.4", "1.1"]
