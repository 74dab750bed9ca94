"""Reads a file, runs an analysis on it or on each of its blocks, and prints the outcome."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product

import click

from .. import jobs
from ..analyses import Analysis
from ..errors import InputError, quoted
from ..exports import json_bytes
from ..readers.formats.sheet import Sheet
from ..readers.questions import Answers, Unanswered
from ..readers.requests.reading import Reading
from ..readers.requests.saved import as_text as kept_as_text
from ..readers.subsets import split_by
from ..readers.tables import TableReader
from ..report.direction import isolated
from ..report.writers.spreadsheets import csv_bytes, csv_rows
from ..report.writers.terminal import as_text
from ..stats.methods.permutation import Effort
from .flags import asking, flag
from .progress import under_way, watched

BAD_INPUT = 2


@dataclass(frozen=True)
class Task:
    analysis: Analysis
    settings: Mapping[str, str]
    answers: Mapping[str, str]
    output_format: str
    long_permutation: bool = False
    value_columns: Sequence[str] = ()

    def run(self, reading: Reading, remarks: list[str]) -> jobs.Outcome:
        remarks[:] = [*reading.remarks, *((it.text for it in reading.cautions) if self.output_format == "json" else ())]
        effort = (
            {"_effort": Effort(True, lambda batches: watched(batches, "Shuffling"))} if self.long_permutation else {}
        )
        return jobs.run_reading(self.analysis, reading, {**reading.settings, **self.settings}, over_r=False, **effort)

    def complaints(self, error: InputError) -> Iterator[str]:
        if isinstance(error, Unanswered):
            for problem, question in zip(error.problems, error.questions, strict=True):
                yield from asking(problem.message, question)
            return
        options = {option.key for option in self.analysis.options}
        problems = (
            it if it.field in options else replace(it, field=it.field.partition(".")[0]) for it in error.problems
        )
        yield from (f"{flag(it.field)}: {it.message}" if it.field in options else it.message for it in problems)


def analyse(task: Task, content: bytes | None, by: Sequence[str]) -> int:
    """The exit status."""
    remarks: list[str] = []
    reader = TableReader(Answers(task.answers))
    try:
        if content is not None and (by or task.value_columns):
            with reader.answers.all_asked(), under_way("Reading"):
                sheet, remarks = reader.open(content), reader.remarks
            return _analyse_blocks(task, split_by(sheet, by), remarks)
        with under_way("Reading"):
            reading = Reading(Sheet([])) if content is None else reader.read(content, task.analysis.shape)
        # The sheet may be large, and the reading no longer needs it.
        reader = TableReader(reader.answers)
        with under_way("Calculating", hidden=task.long_permutation):
            outcome = task.run(reading, remarks)
    except InputError as error:
        tell([*(remarks or reader.remarks), *task.complaints(error)])
        return BAD_INPUT
    tell(remarks)
    if task.output_format == "json":
        write(json_bytes(outcome.document()))
    else:
        report = outcome.report()
        write(csv_bytes(csv_rows(report)) if task.output_format == "csv" else as_text(report))
    return 0


def _analyse_blocks(task: Task, blocks: Mapping[str, Sheet], remarks: list[str]) -> int:
    outcomes: dict[str, jobs.Outcome | InputError] = {}
    for block, column in watched(list(product(blocks, task.value_columns or [""])), "Analysing"):
        own: list[str] = []
        name = ", ".join(filter(None, [block, column]))
        answers = Answers({**task.answers, "value_column": column} if column else task.answers)
        try:
            reading = TableReader(answers).read_sheet(blocks[block], task.analysis.shape)
            outcomes[name] = task.run(reading, own)
        except InputError as error:
            outcomes[name] = error
        remarks += [f"{quoted(name)}: {line}" for line in own]
    tell(remarks)
    failed = {name: it for name, it in outcomes.items() if isinstance(it, InputError)}
    tell([f"{quoted(name)}: {line}" for name, error in failed.items() for line in task.complaints(error)])
    if task.output_format == "json":
        write(json_bytes([_block_document(name, it) for name, it in outcomes.items()]))
        return BAD_INPUT if failed else 0
    reports = {name: it.report() for name, it in outcomes.items() if isinstance(it, jobs.Outcome)}
    if task.output_format == "csv":
        write(csv_bytes([kept_as_text(name), *row] for name, it in reports.items() for row in csv_rows(it) if row))
    else:
        write("\n".join(f"### {quoted(name, 200)}\n\n{as_text(report)}" for name, report in reports.items()))
    return BAD_INPUT if failed else 0


def _block_document(name: str, outcome: jobs.Outcome | InputError) -> dict[str, object]:
    if isinstance(outcome, InputError):
        return {"name": name, "errors": [asdict(problem) for problem in outcome.problems]}
    return {"name": name, "result": outcome.document()}


def tell(lines: list[str]) -> None:
    for line in lines:
        click.echo(isolated(line), err=True)


def write(output: bytes | str) -> None:
    # A legacy console has no η or −, and must not turn that into a traceback.
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(output if isinstance(output, bytes) else output.encode(encoding, "replace").decode(encoding), nl=False)
