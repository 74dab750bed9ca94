"""What a table leaves open is asked, never guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import InputError, Problem, quoted

# Every question's key, with the help of the flag that answers it.
QUESTIONS = {
    "sheet": "The workbook's sheet, by name.",
    "outcome": "The outcome to analyse, where the table holds several.",
    "spread": "sd or se: what follows ± or stands in brackets.",
    "decimal_mark": "point or comma: what 1,380 or 1.380 means.",
    "kind": "summaries or observations: what the table holds.",
    "layout": "columns, rows or long: a group in each column, in each row, or named beside each value.",
    "first_row": "data or heading: what a first row of numbers is.",
    "first_column": "names or data: what a first column of whole numbers is.",
    "last_rows": "totals or data: what last rows are that hold the sums or means of those above.",
    "value_column": "The column of observations, in long form.",
    "spellings": "same or different: whether names such as Control and control are one group.",
    "factor": "The column or margin that holds the groups, the treatments, or the levels of A.",
    "second_factor": "Likewise for the levels of B, the blocks, or the rows.",
    "third_factor": "Likewise for the columns of a Latin square.",
    "order": "The order of the numbers in a table without headings, such as n,mean,sd.",
    "total": "group or total: what a row or column is that may be computed from the others.",
}


@dataclass(frozen=True)
class Question:
    """`choices` maps each answer to its wording."""

    key: str
    text: str
    choices: Mapping[str, str]


class Unanswered(InputError):
    def __init__(self, question: Question, given: str = "") -> None:
        wrong = f"{quoted(given)} is not one of the choices. " if given else ""
        super().__init__([Problem("", wrong + question.text)])
        self.question = question


@dataclass
class Answers:
    """The user's answers so far. `used` lists the questions that they settled, with the choice made."""

    given: Mapping[str, str] = field(default_factory=dict)
    used: dict[str, tuple[Question, str]] = field(default_factory=dict)

    def get(self, key: str) -> str:
        return self.given.get(key, "")

    def ask(self, key: str, text: str, choices: Mapping[str, str]) -> str:
        question, given = Question(key, text, choices), self.get(key)
        matches = [given] if given in choices else [it for it in choices if it.casefold() == given.casefold()]
        if not given or len(matches) != 1:
            raise Unanswered(question, given)
        self.used[key] = (question, matches[0])
        return matches[0]

    def assume(self, key: str, text: str, choices: Mapping[str, str], likely: str | None) -> str:
        """The `likely` choice, unless the user says otherwise; it is listed as used, so that they can. None asks."""
        if likely is None or self.get(key):
            return self.ask(key, text, choices)
        if len(choices) > 1:
            self.used[key] = (Question(key, text, choices), likely)
        return likely

    def pick(self, key: str, text: str, names: list[str]) -> str:
        """One of `names`. A lone name needs no question, but an answer that contradicts it is not ignored."""
        if len(names) == 1 and not self.get(key):
            return names[0]
        return self.ask(key, text, {name: name for name in names})
