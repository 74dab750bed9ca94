"""Published data that the forms start from."""

from ..shapes import Example


def _rows(keys: str, *lines: str) -> list[dict[str, str]]:
    return [dict(zip(keys.split(), line.split("|"), strict=True)) for line in lines]


def _groups(*lines: str) -> dict[str, list[dict[str, str]]]:
    return {"groups": _rows("name n mean sd", *lines)}


LEAD_EXPOSURE = Example(
    "Finger-wrist tapping score by lead exposure",
    "Rosner, Fundamentals of Biostatistics, 5th ed., table 12.5",
    _groups("Control|63|55.1|10.93", "Exposed|17|47.59|7.08", "Formerly exposed|15|49.4|10.2"),
)
