"""Reads a file, runs an analysis on it or on each of its blocks, and prints the outcome."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

import click

from .. import jobs
from ..analyses import Analysis
from ..errors import InputError, quoted
from ..exports import json_bytes
from ..readers.blocks import split_by
from ..readers.questions import Answers, Unanswered
from ..readers.saved import as_text as kept_as_text
from ..readers.sheet import Sheet
from ..readers.tables import open_sheet, read_sheet
from ..report.spreadsheets import csv_bytes, csv_rows
from ..report.terminal import as_text
from .flags import flag

BAD_INPUT = 2


@dataclass(frozen=True)
class Task:
    analysis: Analysis
    settings: Mapping[str, str]
    answers: Mapping[str, str]
    output_format: str

    def run(self, sheet: Sheet, remarks: list[str]) -> jobs.Outcome:
        reading = read_sheet(sheet, self.analysis.shape, Answers(self.answers))
        remarks[:0] = reading.remarks
        try:
            return jobs.run(self.analysis, reading.data, {**reading.settings, **self.settings})
        except InputError as error:
            raise reading.located(error) from None

    def complaints(self, error: InputError) -> Iterator[str]:
        if isinstance(error, Unanswered):
            yield f"{error} Add one of:"
            for answer, wording in error.question.choices.items():
                spelt = answer if answer.replace(",", "").isalnum() else repr(answer)
                yield f"  {flag(error.question.key)} {spelt}" + (f"    {wording}" if wording != answer else "")
            return
        options = {option.key for option in self.analysis.options}
        yield from (f"{flag(it.field)}: {it.message}" if it.field in options else it.message for it in error.problems)


def analyse(task: Task, content: bytes, by: str | None) -> int:
    """The exit status."""
    remarks: list[str] = []
    try:
        sheet, remarks = open_sheet(content, task.analysis.shape, Answers(task.answers))
        if by is not None:
            return _analyse_blocks(task, split_by(sheet, by), remarks)
        outcome = task.run(sheet, remarks)
    except InputError as error:
        _tell([*remarks, *task.complaints(error)])
        return BAD_INPUT
    _tell(remarks)
    if task.output_format == "json":
        _write(json_bytes(outcome.document()))
    else:
        report = outcome.report()
        _write(csv_bytes(csv_rows(report)) if task.output_format == "csv" else as_text(report))
    return 0


def _analyse_blocks(task: Task, blocks: Mapping[str, Sheet], remarks: list[str]) -> int:
    outcomes: dict[str, jobs.Outcome | InputError] = {}
    hidden = not sys.stderr.isatty()
    with click.progressbar(blocks.items(), label="Analysing", file=sys.stderr, hidden=hidden) as bar:
        for name, sheet in bar:
            own: list[str] = []
            try:
                outcomes[name] = task.run(sheet, own)
            except InputError as error:
                outcomes[name] = error
            remarks += own
    _tell(list(dict.fromkeys(remarks)))
    failed = {name: it for name, it in outcomes.items() if isinstance(it, InputError)}
    _tell([f"{quoted(name)}: {line}" for name, error in failed.items() for line in task.complaints(error)])
    if task.output_format == "json":
        _write(json_bytes([_block_document(name, it) for name, it in outcomes.items()]))
        return BAD_INPUT if failed else 0
    reports = {name: it.report() for name, it in outcomes.items() if isinstance(it, jobs.Outcome)}
    if task.output_format == "csv":
        _write(csv_bytes([kept_as_text(name), *row] for name, it in reports.items() for row in csv_rows(it) if row))
    else:
        _write("\n".join(f"### {quoted(name, 200)}\n\n{as_text(report)}" for name, report in reports.items()))
    return BAD_INPUT if failed else 0


def _block_document(name: str, outcome: jobs.Outcome | InputError) -> dict[str, object]:
    if isinstance(outcome, InputError):
        return {"name": name, "errors": [asdict(problem) for problem in outcome.problems]}
    return {"name": name, "result": outcome.document()}


def _tell(lines: list[str]) -> None:
    for line in lines:
        click.echo(line, err=True)


def _write(output: bytes | str) -> None:
    # A legacy console has no η or −, and must not turn that into a traceback.
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(output if isinstance(output, bytes) else output.encode(encoding, "replace").decode(encoding), nl=False)
