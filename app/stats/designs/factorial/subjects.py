"""Subjects that are measured under every level of some factors. Each effect within them has an error of its own."""

import math
from dataclasses import replace

import numpy as np

from ....errors import listed, quoted, refusal
from ....language import say
from ...arrays import Floats
from ...distributions.tails import f_tail
from ...methods.least_squares import LinearModel, crossed
from ...results import ByKey, Notes, Row, error_row
from .fit import Means, effect_row
from .trial import Trial, key_of, refuse_empty_cells, subsets


def within_factors(trial: Trial) -> list[int]:
    subjects = trial.subjects
    assert subjects is not None
    counts = (len(np.unique(subjects.codes * size + it)) for size, it in zip(trial.sizes, trial.codes, strict=True))
    return [at for at, count in enumerate(counts) if count > len(subjects.names)]


def _complete(trial: Trial, within: list[int], notes: Notes) -> Trial:
    subjects, width = trial.subjects, math.prod(trial.sizes[at] for at in within)
    assert subjects is not None
    places, counts = np.unique(subjects.codes * width + trial.combined(within), return_counts=True)
    if counts.max() > 1:
        name = quoted(subjects.names[int(places[counts.argmax()]) // width])
        raise refusal(
            say("Subject {name} has several values under the same levels. Give their mean.", name=name), trial.key
        )
    complete = np.bincount(subjects.codes) == width
    if not complete.any():
        raise refusal(
            say(
                "No subject has every combination of {names}. If the subjects are numbered anew in each group, "
                "give each a name of its own.",
                names=listed(trial.factors[at] for at in within),
            ),
            trial.key,
        )
    if left_out := [subjects.names[at] for at in np.flatnonzero(~complete).tolist()]:
        notes["left_out"] = say(
            "Left out, because they lack a combination of levels: {names}.", names=listed(left_out, 30)
        )
    return trial.chosen(np.flatnonzero(complete[subjects.codes]))


class SubjectFit:
    def __init__(self, trial: Trial, ss_type: int, alpha: float, notes: Notes) -> None:
        if trial.blocks or trial.covariates:
            raise refusal(
                say("Subjects cannot be combined with blocks or covariates here. Use a mixed model."), trial.key
            )
        self.within = within_factors(trial)
        self.between = [at for at in range(len(trial.factors)) if at not in self.within]
        self.trial = trial = _complete(trial, self.within, notes)
        refuse_empty_cells(trial)
        assert trial.subjects is not None
        inner, outer = ([trial.sizes[at] for at in it] for it in (self.within, self.between))
        self.table, self.groups = (
            np.zeros((len(trial.subjects.names), math.prod(inner))),
            np.zeros(len(trial.subjects.names), int),
        )
        self.table[trial.subjects.codes, trial.combined(self.within)] = trial.response
        self.groups[trial.subjects.codes] = trial.combined(self.between)
        terms = {it: crossed(outer, list(map(self.between.index, it))) for it in subsets(self.between, 0)}
        self.model = LinearModel({frozenset(it): columns[self.groups] for it, columns in terms.items()})
        if not self.model.df_residual:
            raise refusal(
                say("There is one complete subject in each group, so nothing is left for the error."), trial.key
            )
        self.left = self.model.residuals(self.table)
        own = self.left - self.left.mean(axis=1, keepdims=True) if self.within else self.left
        self.residuals = own[trial.subjects.codes, trial.combined(self.within)]
        self.anova = ByKey[Row]()
        for effect in subsets(self.within, 0):
            self._add_stratum(effect, crossed(inner, list(map(self.within.index, effect))), ss_type, alpha)

    def _add_stratum(self, effect: tuple[int, ...], columns: Floats, ss_type: int, alpha: float) -> None:
        count, scores = columns.shape[1], self.table @ columns
        left = self.left @ columns
        left *= np.abs(left).max() > 1e-12 * np.abs(self.table).max()
        name = "error" if len(effect) == len(self.within) else f"error_{key_of(effect)}" if effect else "subjects"
        products = left.T @ left
        error = error_row(float(products.trace()), count * self.model.df_residual)
        for term in subsets(self.between, 0 if effect else 1):
            ss, df = self.model.effect(frozenset(term), ss_type, scores)
            row = effect_row(ss, df * count, name, error, alpha)
            if effect and row.f is not None:
                epsilon = min(1 / count / float(((products / products.trace()) ** 2).sum()), 1.0)
                corrected = f_tail(row.f, epsilon * df * count, epsilon * count * self.model.df_residual)
                row = replace(row, greenhouse_geisser=epsilon, p_greenhouse_geisser=corrected)
            self.anova[key_of([*term, *effect])] = row
        self.anova[name] = error

    def means(self, grid: Floats) -> Means:
        sizes, df = np.bincount(self.groups), self.model.df_residual
        order = [0, *(at + 1 for at in (*self.between, *self.within))]
        weights = grid.reshape(-1, *self.trial.sizes).transpose(order).reshape(len(grid), len(sizes), -1)
        cell_means = np.array([self.table[self.groups == at].mean(axis=0) for at in range(len(sizes))])
        weighted = (weights @ (self.left.T @ self.left / df) / sizes[:, None]).reshape(len(grid), -1)
        flat = weights.reshape(len(grid), -1)
        return Means(flat @ cell_means.ravel(), [(weighted @ flat.T, df)])
