import pytest

from ..support import ROSNER


def post(client, **request):
    return client.post("/api/v1/one-way", json=request)


def test_health(client):
    assert client.get("/healthz").status_code == 200


def test_answers_with_unrounded_numbers(client):
    answer = post(client, groups=ROSNER).json
    assert answer["anova"]["between"]["f"] == pytest.approx(4.60609, abs=5e-6)
    assert answer["anova"]["between"]["f"] != 4.60609
    assert answer["groups"][1]["ci"] == pytest.approx([43.9498, 51.2302], abs=5e-5)


def test_json_numbers_keep_digits_that_a_float_would_lose(client):
    groups = '[{"n": 2, "mean": 100000000000000000000.1, "sd": 1}, {"n": 2, "mean": 100000000000000000000.3, "sd": 1}]'
    answer = client.post("/api/v1/one-way", data=f'{{"groups": {groups}}}').json
    assert answer["anova"]["between"]["ss"] == pytest.approx(0.04, rel=1e-14)


def test_undefined_is_null_with_a_note(client):
    answer = post(client, groups=[{"n": 3, "mean": 1, "sd": 0}, {"n": 3, "mean": 2, "sd": 1}]).json
    assert answer["bartlett"] is None
    assert any("Bartlett" in note for note in answer["notes"])


def test_all_errors_come_at_once_and_unknown_keys_are_errors(client):
    groups = [{"n": 2.5, "mean": "1,380", "sd": 1}, {"n": 5, "mean": 1, "sd": -1, "sdd": 1}]
    response = post(client, groups=groups, confidence=95, confidnce=0.9)
    assert response.status_code == 422
    fields = {error["field"] for error in response.json["errors"]}
    assert fields == {"groups.0.n", "groups.0.mean", "groups.1.sd", "groups.1.sdd", "confidence", "confidnce"}


@pytest.mark.parametrize(
    "body",
    [
        "",
        "{",
        "[]",
        "{}",
        '{"groups": 5}',
        '{"groups": [], "groups": []}',
        "[" * 10**5,
        b"\xff\xfe\x00",
        "1e99999999999999999999",
    ],
    ids=lambda body: repr(body[:20]),
)
def test_a_malformed_request_is_refused_in_json(client, body):
    response = client.post("/api/v1/one-way", data=body)
    assert response.status_code == 422
    assert response.json["errors"][0]["message"]
