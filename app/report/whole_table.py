"""Every outcome of a table, one to a row."""

from collections.abc import Sequence

from ..readers.layout.model import Outcome, Value
from .model import Cell, Column, Report, Section, Table, Text, columns


def _group(value: Value) -> str:
    numbers = value.numbers
    spread = next((numbers[it] for it in ("sd", "se", "spread") if it in numbers), "")
    size = f" (n = {numbers['n']})" if "n" in numbers else ""
    return f"{value.name} {numbers.get('mean', '?')}{f' ± {spread}' if spread else ''}{size}".strip()


def report(outcomes: Sequence[Outcome], doubts: Sequence[str], notes: Sequence[str]) -> Report:
    rows = [[Cell(it.name), Cell("; ".join(map(_group, it.values))), Cell(it.spread_kind or "")] for it in outcomes]
    table = Table("Outcomes", columns("Outcome", Column("Groups", "text"), Column("Spread", "text")), rows, notes)
    return Report([Text(it, "warning") for it in doubts], [Section("", [table])], "", "A table's outcomes")
