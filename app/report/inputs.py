"""The input as tables, for reports that must stand on their own."""

from collections.abc import Mapping, Sequence

from ..readers.request import Request
from ..readers.saved import summary_keys, summary_records
from ..shapes import COLUMN_LABELS, STATISTICS, Option, Shape
from ..stats.rules import label
from .model import Cell, Column, Table

_LABELS = {**COLUMN_LABELS, "a": "Level of A", "b": "Level of B", "margin": "Margin"}


def input_tables(shape: Shape, data: Request, options: Sequence[Option], settings: Mapping[str, str]) -> list[Table]:
    chosen = []
    for option in options:
        if text := settings.get(option.key):
            chosen.append(
                f"{option.label}: {next((it.label for it in option.choices if it.token == text), label(text))}."
            )
    notes = [" ".join(chosen)] if chosen else []
    records = list(summary_records(shape, data))
    keys = [key for key in summary_keys(shape) if any(key in record for record in records)]
    rows = [[_cell(key, record.get(key, "")) for key in keys] for record in records]
    return [
        Table("Input", [Column(_LABELS[key], "number" if key in STATISTICS else "text") for key in keys], rows, notes)
    ]


def _cell(key: str, text: str) -> Cell:
    return Cell(text, (float(text),)) if text and key in STATISTICS else Cell(label(text))
