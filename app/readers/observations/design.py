"""Each column of a table of observations has one role, on a ground. The design follows from the roles."""

from dataclasses import dataclass, field
from enum import StrEnum

from ...errors import listed
from ..grounds import Ground
from ..questions import Answers
from .table import Column, ObservationTable


class Role(StrEnum):
    VALUE = "value"
    FACTOR = "factor"
    BLOCK = "block"
    SUBJECT = "subject"
    OCCASION = "occasion"
    COVARIATE = "covariate"
    IGNORED = "ignored"


ROLE_NAMES = {
    Role.VALUE: "Values",
    Role.FACTOR: "Groups",
    Role.BLOCK: "Blocks",
    Role.SUBJECT: "Subjects",
    Role.OCCASION: "Occasions",
    Role.COVARIATE: "Covariate",
    Role.IGNORED: "Not used",
}
# The role of the column that gives each key of a request. The others are factors.
_ROLES = {"block": Role.BLOCK, "row": Role.BLOCK, "column": Role.BLOCK, "occasion": Role.OCCASION}
_ROLES |= {"subject": Role.SUBJECT, "pair": Role.SUBJECT, "covariate": Role.COVARIATE}

NAMED_TWICE = "One column is named for two parts of the design. Give each part its own column."

# Where the levels of a key come from: a column, a heading over each column of values, or else the rows themselves.
Source = Column | list[str] | None


def role_of_key(key: str) -> Role:
    return _ROLES.get(key, Role.FACTOR)


def role_key(table: ObservationTable, column: Column) -> str:
    return f"role-{table.sheet.first_column + column.index + 1}"


def given_roles(table: ObservationTable, answers: Answers) -> dict[Column, Role]:
    choices = {role.value: name for role, name in ROLE_NAMES.items()}
    return {
        column: Role(Answers({key: text}).ask(key, f"What is {column.name}?", choices))
        for column in table.columns
        if (text := answers.get(key := role_key(table, column)))
    }


def may_average_trials(answers: Answers, where: str) -> bool:
    choices = {"average": "Average each subject's trials, and analyse those means", "refuse": "No, that is a slip"}
    text = f"The subjects have several values {where}. Are these trials that may be averaged?"
    return answers.ask("trials", text, choices, "average") == "average"


@dataclass
class Design:
    """`layout` is "long", or says whether the "columns" or the "rows" of values are what is compared.

    Subjects may be numbered `anew` at each level of the source with that key. `averaged` trials count as one value.
    `whole_plot` is None where nobody has said which factors were applied to whole plots.
    """

    table: ObservationTable
    layout: str = "long"
    values: list[Column] = field(default_factory=list)
    sources: dict[str, Source] = field(default_factory=dict)
    covariates: list[Column] = field(default_factory=list)
    grounds: dict[Column, Ground] = field(default_factory=dict)
    anew: str = ""
    whole_plot: list[Column] | None = field(default_factory=list)
    averaged: bool = False
    # False where other columns of values are analysed too.
    alone: bool = True

    @property
    def classifying(self) -> dict[str, Column]:
        return {key: it for key, it in self.sources.items() if isinstance(it, Column)}

    @property
    def roles(self) -> dict[Column, Role]:
        roles = dict.fromkeys(self.table.columns, Role.IGNORED) | dict.fromkeys(self.covariates, Role.COVARIATE)
        roles |= {column: role_of_key(key) for key, column in self.classifying.items()}
        return roles | dict.fromkeys(self.values, Role.VALUE)

    def _described(self, key: str) -> str:
        source = self.sources[key]
        if isinstance(source, Column):
            return source.name if source.title else f"the names in {source.name}"
        return "row" if source is None else f"column ({listed(dict.fromkeys(source), 5)})"

    def _counted(self, key: str) -> int:
        source = self.sources[key]
        if not isinstance(source, Column):
            return len(self.table.rows if source is None else set(source))
        if self.anew and role_of_key(key) is Role.SUBJECT:
            return self.table.count(source, *(it for own, it in self.classifying.items() if own == self.anew))
        return self.table.count(source)

    def sentence(self) -> str:
        """Such as "Yield, by Variety and Water, in 4 blocks"."""
        parts = [listed((it.name for it in self.values), 5) if self.layout == "long" else "The values"]
        if factors := [key for key in self.sources if role_of_key(key) in (Role.FACTOR, Role.OCCASION)]:
            parts.append(f"by {listed(map(self._described, factors))}")
        units = [key for key in self.sources if role_of_key(key) in (Role.BLOCK, Role.SUBJECT)]
        if units:
            parts.append(f"in {listed(f'{self._counted(key):,} {key}s' for key in units)}")
        if self.whole_plot:
            parts.append(f"with {listed(it.name for it in self.whole_plot)} on whole plots")
        if self.covariates:
            parts.append(f"adjusted for {listed(it.name for it in self.covariates)}")
        text = ", ".join(parts)
        return f"{text[:1].upper()}{text[1:]}."
