"""A two-way table as papers print it: the levels of A down, those of B across, and `55.1 ± 10.93` in each cell."""

from ..errors import path
from ..shapes import STATISTICS
from .cells.cell_text import plain_name, split_size
from .cells.vocabulary import ALL_WORDS, names_a_result, words
from .questions import Answers
from .requests.reading import Reading
from .spreads import spread_kind
from .summary_columns import Header
from .summary_labels import label_columns
from .summary_rows import read_records


def _is_total(name: str) -> bool:
    return names_a_result(name) or bool(ALL_WORDS.fullmatch(words(name)))


def read_cross_table(header: Header, answers: Answers, reading: Reading) -> bool:
    """Fills the reading if the table is of this kind. With two columns of names, its columns are outcomes instead."""
    rows = read_records(header, {"mean": min(header.paired)}, "sd", []) if len(header.paired) > 1 else []
    naming = [it for it in label_columns(header, rows) if len(it.distinct(rows)) > 1] if rows else []
    if len(naming) != 1 or naming[0].column < 0:
        return False
    spread = spread_kind(header, min(header.paired), answers)
    cells: list[dict[str, str]] = []
    for column in sorted(header.paired):
        for record in read_records(header, {"mean": column}, spread, []):
            a = plain_name(split_size(header.sheet.cell(record.row, naming[0].column))[0])
            b = plain_name(split_size(header.text(column))[0])
            # An N beside a name counts the whole row or column, and is no cell's own.
            values = {key: text for key, text in record.values.items() if record.columns[key] == column}
            if not _is_total(a) and not _is_total(b):
                reading.cells.update((path("cells", len(cells), key), (record.row, column)) for key in STATISTICS)
                cells.append({"a": a, "b": b, **values})
    reading.data = {"cells": cells}
    reading.name_factors([naming[0].title, ""])
    reading.remarks.append(
        f"These are summaries, with one factor down and one across, and the mean and {spread.upper()} in each cell. "
        "N is read only from the cells themselves, and any totals are left out."
    )
    return True
