"""One analysis of many columns of values: the one path that the page and the command share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from . import jobs
from .analyses import Analysis
from .errors import InputError, labelled, quoted
from .readers.requests.reading import Reading
from .report.designs.many_outcomes import line_of, report
from .report.model import Report, Text

Answered = jobs.Outcome | InputError


def run_each(
    analysis: Analysis,
    readings: Iterable[tuple[str, Reading | InputError]],
    settings: Mapping[str, str],
    **internal: object,
) -> dict[str, Answered]:
    outcomes: dict[str, Answered] = {}
    for name, it in readings:
        try:
            outcomes[name] = (
                it
                if isinstance(it, InputError)
                else jobs.run_reading(analysis, it, {**it.settings, **settings}, over_r=False, **internal)
            )
        except InputError as error:
            outcomes[name] = error
    return outcomes


def losses(readings: Mapping[str, Reading | InputError]) -> list[str]:
    """What was left out of each column, or read in a special way. A reading's first remark is the design."""
    return [
        labelled(quoted(name), line)
        for name, it in readings.items()
        if isinstance(it, Reading)
        for line in it.remarks[1:]
    ]


@dataclass(frozen=True)
class Many:
    outcomes: Mapping[str, Answered]
    show: str = "sd"
    holm: bool = False

    def report(self) -> Report:
        done = {name: it for name, it in self.outcomes.items() if isinstance(it, jobs.Outcome)}
        failed = {name: it.problems[0].message for name, it in self.outcomes.items() if isinstance(it, InputError)}
        first = next(iter(done.values()), None)
        found = report(
            {name: line_of(it.result, it.settings) for name, it in done.items()},
            failed,
            first.answer.result.alpha if first else 0,
            show=self.show,
            transform=first.settings.get("transform", "") if first else "",
            adjusted=self.holm,
        )
        cautions = dict.fromkeys(caution.text for it in done.values() for caution in it.cautions)
        verdict = [*(Text(it, "warning") for it in cautions), *found.verdict]
        return Report(verdict, found.sections, found.methods, found.title)
