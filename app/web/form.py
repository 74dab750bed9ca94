"""The WTForms form of any analysis, built from its shape and options."""

from collections.abc import Mapping, Sequence
from itertools import count, takewhile
from typing import Any

from werkzeug.datastructures import MultiDict
from wtforms import SelectChoice, SelectField, StringField, TextAreaField
from wtforms.form import BaseForm

from .. import jobs
from ..analyses import Analysis
from ..analyses.examples import in_the_language, table_in_the_language
from ..errors import InputError, Problem, placed
from ..language import ENGLISH, say, speaking, spoken, to_say
from ..many import Many
from ..report.model import Block, Citation, PaperTable
from ..shapes import Choice, Example, Option
from .cross_layout import CrossLayout
from .layouts import Layout
from .row_layout import RowLayout
from .table_box import TableBox

_KIND = Option(
    "kind",
    to_say("The table holds"),
    choices=(
        Choice("", to_say("Work it out")),
        Choice("summaries", to_say("Summaries")),
        Choice("observations", to_say("Observations")),
    ),
)


def layout_class(analysis: Analysis) -> type[Layout]:
    return CrossLayout if analysis.shape.kind == "cells" else RowLayout


def example_values(analysis: Analysis, example: Example) -> dict[str, str]:
    """In the language that is spoken."""
    if example.table:
        return {"table": table_in_the_language(example.table), **example.settings}
    filled = layout_class(analysis).filled(analysis.shape, dict(example.data))
    assert filled is not None
    return in_the_language({**filled.values, **example.settings})


def _option_field(option: Option) -> Any:
    if not option.choices:
        return StringField(say(option.label), description=say(option.help))
    choices = [SelectChoice(choice.token, say(choice.label)) for choice in option.choices]
    # The job checks the choice, in the same words as for the command line.
    return SelectField(say(option.label), description=say(option.help), choices=choices, validate_choice=False)


class CalculatorForm(BaseForm):
    """Validation runs the analysis, whose inputs hold the rules, and hangs each problem on its field."""

    def __init__(
        self, analysis: Analysis, values: Mapping[str, str], grow: str = "", box: TableBox | None = None
    ) -> None:
        self.analysis = analysis
        self.box = box or TableBox(values.get("table", "") if not analysis.shape.grids else "")
        self.layout = layout_class(analysis)(analysis.shape, values, grow)
        cells = self.layout.labels()
        fields: dict[str, Any] = {name: StringField(label) for name, label in cells.items()}
        fields["table"] = TextAreaField(say("Table"))
        fields[_KIND.key] = _option_field(_KIND)
        super().__init__(fields | {option.key: _option_field(option) for option in analysis.options})
        defaults = {option.key: option.default for option in analysis.options}
        self.process(MultiDict(defaults | dict(values) | {"table": self.box.text, "kind": self.box.kind}))
        self.cells = {name: text for name in cells if (text := values.get(name, "").strip())}
        self.settings = jobs.changed_settings(analysis, values)
        self.outcome: jobs.Outcome | None = None
        self.many: Many | None = None
        self.problems: list[Problem] = []

    @property
    def state(self) -> dict[str, str]:
        """The fields that it takes to repeat this calculation."""
        return (self.box.state if self.box.in_use else self.cells) | self.settings

    def validate(self, extra_validators: Mapping[str, Sequence[Any]] | None = None) -> bool:
        super().validate(extra_validators)
        entered = self.layout.entered(self.cells)
        try:
            self.outcome = jobs.run(self.analysis, entered.data, self.settings, over_r=True)
        except InputError as error:
            self.show(error, entered.origins)
        return not self.problems

    def to_publish_in_english(self) -> list[Block]:
        """The sentences to cite and the table for a paper, on a page of another language."""
        if spoken() == ENGLISH or not (self.outcome or self.many):
            return []
        with speaking(ENGLISH):
            report = self.many.report() if self.many else self._outcome_anew().page()
        return [it for it in report.blocks() if isinstance(it, (Citation, PaperTable))]

    def _outcome_anew(self) -> jobs.Outcome:
        """Names such as Group 2 are given before the analysis. Observations have their own, and take long."""
        assert self.outcome is not None
        data = self.layout.entered(self.cells).data
        names = [it.get("name") for grid in self.analysis.shape.grids for it in data.get(grid.key, [{}])]
        if self.box.in_use or set(names) <= set(self.cells.values()):
            return self.outcome
        return jobs.run(self.analysis, data, self.settings, over_r=True)

    def show(self, error: InputError, origins: Mapping[str, str], otherwise: str = "") -> None:
        """Record the problems, each under the name of its form field, or else under `otherwise`."""
        for problem in error.problems:
            name = origins.get(problem.field, problem.field)
            # A problem of several options together goes to the first that is set.
            name = next((it for it in self.settings if it.startswith(f"{name}.")), name)
            name = next((it for it in (name, name.partition(".")[0]) if it in self), otherwise)
            place = self.box.places.get(name)
            message = placed(place, problem.message) if place else problem.message
            if name:
                self[name].errors = [*self[name].errors, message]
            self.problems.append(Problem(name, message))

    @property
    def group_names(self) -> dict[int, str]:
        """For ticking: each group by its row in the grid, or by its place in the table that is in use."""
        if self.box.in_use:
            return {
                at: it.get("name", "")
                for at, it in enumerate(self.outcome.data.get("groups", []) if self.outcome else [], 1)
            }
        return {
            at: self.cells.get(f"name{at}") or f"{say('Group')} {at}"
            for at in takewhile(lambda it: f"n{it}" in self, count(1))
        }

    def panels(self) -> dict[str, list[Option]]:
        panels: dict[str, list[Option]] = {}
        for option in self.analysis.options:
            panels.setdefault(option.panel, []).append(option)
        return panels

    def needs_attention(self, options: Sequence[Option]) -> bool:
        return any(self[option.key].errors for option in options)
