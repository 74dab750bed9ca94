"""Fits the weights in app/readers/summaries/evidence.py on labelled tables, and reports the cross-validated score.

Usage: fit_weights.py LABELS.json FOLDER [--write]

FOLDER holds ID.html for each label. A label has an `id`, and one of these: the `groups` of one outcome, each with its
`mean` and `spread`; just their `direction`, which is across, down or both; or neither, if the table compares nothing.
"""

import json
import re
import sys
from pathlib import Path

import numpy as np
from scipy import optimize, special

from summary_anova import InputError
from summary_anova.readers.questions import Answers
from summary_anova.readers.summaries import evidence
from summary_anova.readers.summaries.grouping import candidates
from summary_anova.readers.summaries.heading_rows import anchor_row
from summary_anova.readers.summaries.layout import with_values
from summary_anova.readers.tables import TableReader

PIECES = [*evidence.OF_THE_NAMES, *evidence.OF_THE_TABLE]
WAYS = {"across": [True], "down": [False], "both": [True, False]}
FOLDS, SHRINKAGE, WANTED = 10, 0.3, 0.985
# With a few hundred tables, chance could give a weight the wrong sign. These speak against groups, those for neither.
AGAINST = {"names_measures", "has_different_units", "shares_a_unit", "has_long_names", "is_titled_as_outcomes"}
AGAINST |= {"opens_the_caption", "is_unnamed", "is_of_occasions", "names_terms_of_a_model"}
# Doses are seldom the first factor, which is all that a label says, but they are a factor beside other groups.
AT_LEAST = {"names_doses": 1.5}
EITHER = {"is_a_level", "runs_across", "is_of_sections", "has_many_names"}


def digits(text):
    return re.sub(r"\D", "", text or "")


def case(label, folder):
    """Each level's evidence, which levels tell the labelled groups apart, and which run across. Last comes "none"."""
    sheet = TableReader(Answers()).open(Path(folder, f"{label['id']}.html").read_text("utf-8"))
    layout, _, numbers = with_values(sheet, Answers(), anchor_row(sheet) or 0)
    levels = candidates(layout, numbers, Answers())
    own = []
    for group in label.get("groups", []):
        found = [it for it in layout.values if digits(it.numbers.get("mean")) == digits(group["mean"])]
        found = [it for it in found if digits(group["spread"]) in map(digits, it.numbers.values())]
        own += found if len(found) == 1 else []
    right = [len({it.path[at] for it in own}) > 1 for at in levels]
    direction = label.get("direction")
    if direction in WAYS:
        right = [it.level.across in WAYS[direction] for it in levels.values()]
    if not levels or (("groups" in label or direction in WAYS) and not any(right)):
        return None
    features = [[float(piece(it)) for piece in PIECES] for it in levels.values()] + [[0] * len(PIECES)]
    ways = [int(it.level.across) for it in levels.values()] + [-1]
    return np.array(features), np.array([*right, not any(right)]), np.array(ways)


def fitted(cases):
    def loss(weights):
        value, slope = SHRINKAGE * weights @ weights / 2, SHRINKAGE * weights
        for features, right, _ in cases:
            chances = special.softmax(features @ weights)
            value -= np.log(chances[right].sum())
            slope = slope + (chances - chances * right / chances[right].sum()) @ features
        return value, slope

    names = [it.__name__ for it in PIECES]
    bounds = [
        (None, None) if it in EITHER else (None, 0) if it in AGAINST else (AT_LEAST.get(it, 0), None) for it in names
    ]
    return optimize.minimize(loss, np.zeros(len(PIECES)), jac=True, bounds=bounds).x


def guess(weights, features, right, ways):
    """The chance of the likeliest direction, and whether the groups do run that way."""
    chances = special.softmax(features @ weights)
    chosen = ways == ways[chances.argmax()]
    sureness = chances[-1] if chosen[-1] else evidence.sureness(chances[:-1], chosen[:-1])
    return sureness, right[chosen].any()


def main(labels, folder, *flags):
    cases = []
    for label in json.loads(Path(labels).read_text("utf-8")):
        try:
            cases += filter(None, [case(label, folder)])
        except InputError:
            continue
    guesses = []
    for fold in range(FOLDS):
        weights = fitted([it for at, it in enumerate(cases) if at % FOLDS != fold])
        guesses += [guess(weights, *it) for it in cases[fold::FOLDS]]
    chances, hits = np.array(guesses).T
    sure = next(it for it in np.arange(0.7, 1, 0.01) if hits[chances >= it].mean() >= WANTED)
    print(f"{len(cases)} tables. Cross-validated, the direction is right in {hits.mean():.1%}.")
    unasked = chances >= sure
    print(f"From {sure:.2f} up it is not asked: {unasked.mean():.1%} of them, {hits[unasked].mean():.1%} right.")
    source = Path(evidence.__file__).read_text("utf-8")
    for piece, weight in zip(PIECES, fitted(cases), strict=True):
        print(f"{weight:6.2f}  {piece.__name__}")
        source = re.sub(rf"(?m)^(    {piece.__name__}: )\S+,$", rf"\g<1>{round(weight, 2) + 0.0},", source)
    if "--write" in flags:
        Path(evidence.__file__).write_text(re.sub(r"(?m)^SURE = .*", f"SURE = {round(sure, 2)}", source), "utf-8")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
