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
FIVE_LABS = Example(
    "One sample in five laboratories",
    "Kallner 2017",
    _groups(
        "Lab 1|18|1.38|0.040",
        "Lab 2|15|1.37|0.050",
        "Lab 3|24|1.42|0.060",
        "Lab 4|21|1.39|0.050",
        "Lab 5|18|1.40|0.040",
    ),
)
LEAD_BY_YEAR = Example(
    "Lead concentration by year",
    "Moore and McCabe, through Butt et al. 2006",
    _groups(
        "Year 1|59|6.80|0.58",
        "Year 2|58|6.75|0.68",
        "Year 3|58|6.76|0.50",
        "Year 4|68|6.50|0.55",
        "Year 5|70|6.40|0.68",
    ),
)
SPECIFIC_CAPACITY = Example(
    "Specific capacity of wells in four rock types",
    "Knopman 1990; the SDs are the roots of the published variances",
    _groups(
        "Rock type 1|50|15.49219977|39.32868747",
        "Rock type 2|50|9.83265055|41.94259078",
        "Rock type 3|50|3.15103934|11.40155686",
        "Rock type 4|50|1.07100378|1.35626768",
    ),
    {"comparisons": "games-howell"},
)
