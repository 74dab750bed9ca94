import io
import zipfile

import pytest

from summary_anova import limits

from ..support import ROSNER, form_rows, text_of


def groups(count):
    return [{"n": "5", "mean": str(at % 7), "sd": "1.5"} for at in range(count)]


def api(client, **request):
    return client.post("/api/v1/one-way", json=request)


def test_the_most_groups_are_answered_without_pairs_and_one_more_is_refused(client):
    answer = api(client, groups=groups(limits.GROUPS)).json
    assert (answer["anova"]["between"]["df"], answer["comparisons"]) == (999, None)
    assert "Pairs are compared for up to 100 groups, and there are 1,000." in answer["notes"]
    assert len(api(client, groups=groups(limits.PAIRWISE_GROUPS)).json["comparisons"]["pairs"]) == 4950
    assert "limit is 1,000" in api(client, groups=groups(limits.GROUPS + 1)).json["errors"][0]["message"]


def test_the_largest_form_gets_past_flasks_limit_on_parts(client):
    level = {"mean": "1", "sd": "1"}
    values = {f"{margin}_{name}": text for margin in "trc" for name, text in form_rows([level] * limits.GROUPS).items()}
    page = client.post("/latin-square", data=values, content_type="multipart/form-data")
    assert "F(999, 997002)" in text_of(page)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": "x" * (limits.NAME_LENGTH + 1)}, "at most 100 characters"),
        ({"mean": "1" * (limits.DIGITS + 1)}, "at most 40 digits"),
        ({"mean": "9" * 100_000}, "at most 40 digits"),
        ({"mean": "1e51"}, "1e50"),
        ({"sd": "1e-51"}, "1e-50"),
        ({"n": limits.GROUP_SIZE + 1}, "1,000,000,000"),
        ({"mean": [[[[[[[1]]]]]]]}, "levels deep"),
    ],
    ids=range(7),
)
def test_each_limit_is_named(client, change, message):
    assert message in api(client, groups=[ROSNER[0] | change, ROSNER[1]]).json["errors"][0]["message"]


def test_too_many_observations(client):
    for count in (limits.OBSERVATIONS + 1, 5 * limits.OBSERVATIONS):
        body = f'{{"groups": [{{"values": [{"1," * (count - 1)}1]}}, {{"values": [1]}}]}}'
        assert "1,000,000 observations" in client.post("/api/v1/one-way", data=body).json["errors"][0]["message"]


def test_a_table_that_is_too_wide_and_a_workbook_that_unpacks_too_far(client):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/a.xml", "w") as part,
    ):
        for _ in range((limits.WORKBOOK_UNPACKED_BYTES >> 20) + 1):
            part.write(bytes(1 << 20))
    for content, message in ((b"1;" * 3000, "too large"), (packed.getvalue(), "unpacks to more than 200 MB")):
        assert message in client.post("/", data={"file": (io.BytesIO(content), "data")}).text


def test_a_body_of_unknown_length_is_refused_and_not_cut_short(client):
    def post(padding):
        body = io.BytesIO(b"table=A,B%0A1.5,2.5%0A3.5,4.5&padding=" + b"x" * padding)
        chunked = {"wsgi.input_terminated": True, "HTTP_TRANSFER_ENCODING": "chunked"}
        return client.post(
            "/", input_stream=body, content_type="application/x-www-form-urlencoded", environ_overrides=chunked
        )

    assert "These are 4 observations" in post(10).text
    assert post(limits.REQUEST_BYTES).status_code == 413


def test_the_methods_page_states_the_limits(client):
    assert "Observations 1,000,000" in text_of(client.get("/methods"))
