import csv
import io

import lxml.html
import openpyxl
import pytest
from pytest import approx
from scipy import stats

from ..readers import workbooks
from ..readers.tables import NAMED, PLAIN, UNLABELLED
from ..support import ROSNER, ROSNER_VERDICT, FormValues, form_rows, text_of, verdict_of


def upload(client, content, path="/", **values):
    return client.post(path, data={**values, "file": (io.BytesIO(content), "data")})


def download(client, file, groups=ROSNER, **settings):
    return client.get(f"/files/one-way/{file}", query_string={**form_rows(groups), **settings})


def rows_of(response):
    return list(csv.reader(io.StringIO(response.data.decode("utf-8-sig"))))


def test_paste_and_upload_fill_the_form_and_say_how(client):
    text = NAMED["german with spaces"]
    for page in (client.post("/", data={"table": text, "n7": "1"}), upload(client, text.encode("utf-16"))):
        values = FormValues(page.text).values
        assert values.items() >= {**form_rows(ROSNER), "n7": "", "table": ""}.items()
        assert "Left out row 5 (“Gesamt”)" in text_of(page)
        assert ROSNER_VERDICT in verdict_of(page.text)


def test_a_workbook_is_kept_while_its_questions_are_answered(client):
    table = workbooks.cells_of(UNLABELLED, "\t")
    page = upload(client, workbooks.xlsx({"First": table[:3], "Second": table}))
    for key, answer in (("sheet", "Second"), ("spread", "sd")):
        assert "Analysis of variance" not in page.text
        page = client.post("/", data={**FormValues(page.text).values, f"answer.{key}": answer})
    assert ROSNER_VERDICT in verdict_of(page.text)


def test_an_answer_does_not_carry_over_to_another_table(client):
    asked = FormValues(client.post("/", data={"table": UNLABELLED}).text).values
    page = client.post("/", data={**asked, "answer.spread": "sd", "table": UNLABELLED.replace("63", "64")})
    assert "A question about your table" in page.text


def test_a_bad_cell_is_marked_in_the_form_and_named_in_the_table(client):
    page = client.post("/", data={"table": PLAIN.replace("7.08", "x")})
    assert FormValues(page.text).invalid == ["sd2"]
    assert "Row 3, column 4" in page.text


def test_an_unreadable_table_loses_nothing(client):
    typed = {**form_rows(ROSNER), "table": "</textarea> no table"}
    form = FormValues(client.post("/", data=typed).text)
    assert form.values.items() >= typed.items()
    assert form.invalid == ["table"]


@pytest.mark.parametrize("name", ["=1+1", "'quoted", "Total", "mean", "A (n = 5)*", '# "a", b; ü', "-1"])
def test_the_saved_input_reads_back_to_the_same_result(client, name):
    groups = [{**ROSNER[0], "name": name, "mean": "55.100"}, {"name": "B", "n": "17", "mean": "-4,5", "se": "1.7"}]
    settings = {"confidence": "99", "comparisons": "dunnett", "control": name}
    page = upload(client, download(client, "input.csv", groups, **settings).data, pooled_ci_df="within")
    again = client.get("/files/one-way/result.json", query_string=FormValues(page.text).values)
    assert again.json == download(client, "result.json", groups, **settings).json
    assert again.json["groups"][0]["name"] == name


def test_the_json_download_is_what_the_api_gives(client):
    assert download(client, "result.json").json == client.post("/api/v1/one-way", json={"groups": ROSNER}).json


def test_spreadsheets_get_numbers_as_numbers_and_names_as_text(client):
    groups = [{**ROSNER[0], "name": "=1+1"}, *ROSNER[1:]]
    sheet = openpyxl.load_workbook(io.BytesIO(download(client, "result.xlsx", groups).data)).active
    assert {cell.data_type for row in sheet.rows for cell in row if cell.value == "=1+1"} == {"s"}
    assert next(row[4] for row in sheet.values if row[0] == "Between groups") == approx(4.60609, abs=5e-6)
    assert next(row[5:7] for row in sheet.values if row[0] == "Exposed") == approx((43.9498, 51.2302), abs=5e-5)
    for file in ("result.csv", "input.csv", "surrogate.csv"):
        cells = [cell for row in rows_of(download(client, file, groups)) for cell in row]
        assert "'=1+1" in cells
        assert not any(cell.startswith("=") for cell in cells)


def test_surrogate_data_give_the_published_f_in_another_program(client):
    _, *rows = rows_of(download(client, "surrogate.csv"))
    samples = [[float(row[1]) for row in rows if row[0] == group["name"]] for group in ROSNER]
    assert stats.f_oneway(*samples).statistic == approx(4.60609, abs=5e-6)
    assert "valid only for methods that use n, mean and SD" in rows[0][2]
    assert download(client, "surrogate.csv", [{**it, "n": "999999"} for it in ROSNER]).status_code == 422


@pytest.mark.parametrize(
    ("start", "chosen", "outcome", "verdict"),
    [
        ("/", {}, "Speed (mm/s)", "at the 5% level, the two means differ by more than chance explains: Welch's t("),
        ("/", {"confidence": "99", "error_bars": "pooled-ci"}, "Speed (mm/s)", "at the 1% level, the two means differ"),
        ("/t-test", {}, "Weight (kg)", f"explains: {ROSNER_VERDICT}"),
        ("/t-test", {"test": "student"}, "Weight (kg)", f"explains: {ROSNER_VERDICT}"),
    ],
)
def test_an_outcome_opens_its_own_calculator_with_that_ones_defaults(client, start, chosen, outcome, verdict):
    table = (
        "Mean ± SD\tControl (n = 63)\tExposed (n = 17)\tFormer (n = 15)\n"
        "Weight (kg)\t55.1 ± 10.93\t47.59 ± 7.08\t49.4 ± 10.2\n"
        "Speed (mm/s)\t55.1 ± 10.93\t47.59 ± 7.08\tn.d."
    )
    page = client.post(start, data={"table": table}).text
    (address,) = lxml.html.fromstring(page).xpath("//button[@value=$name]/@formaction", name=outcome)
    assert address.partition("#")[0] != start
    page = client.post(address, data=FormValues(page).values | chosen | {"answer.outcome": outcome}).text
    assert verdict in verdict_of(page)


def test_three_groups_in_the_t_test_lead_on_to_the_anova(client):
    page = client.post("/t-test", data={"table": NAMED["plain"]}).text
    (button,) = lxml.html.fromstring(page).xpath("//button[@name='answer.outcome']")
    page = client.post(
        button.get("formaction"), data=FormValues(page).values | {button.get("name"): button.get("value")}
    )
    assert ROSNER_VERDICT in verdict_of(page.text)


def test_a_name_that_looks_like_a_workbooks_own_markup_stays_text(client):
    values = {"name1": "<r>a & b</r>", "n1": "5", "mean1": "1", "sd1": "1", "n2": "5", "mean2": "2", "sd2": "1"}
    book = openpyxl.load_workbook(io.BytesIO(client.post("/files/one-way/result.xlsx", data=values).data))
    assert "<r>a & b</r>" in [row[0] for row in book.active.values]
