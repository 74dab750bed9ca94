"""Independent units: alone, in blocks, with covariates, or as the subplots of whole plots."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .... import cost, limits
from ....errors import quoted, refusal
from ....language import say, sentences
from ...arrays import Floats
from ...methods.least_squares import LinearModel, Term, basis, contrasts, crossed, squared
from ...results import ByKey, FTest, Row, Undefined, error_row, f_test
from .fit import Means, effect_row
from .trial import Trial, key_of, subsets

_BLOCK: Term = frozenset({"block"})
_WHOLE = "whole_plot_error"


@dataclass(frozen=True)
class Covariate:
    name: str
    slope: float
    se: float
    ss: float | None
    f: float | None
    p: float | None


def _covariate(name: str) -> Term:
    return frozenset({("covariate", name)})


class PlotFit:
    def __init__(self, trial: Trial, whole: Sequence[int], ss_type: int, alpha: float) -> None:
        self.trial, self.whole, self.alpha = trial, whole, alpha
        self.effects = subsets(range(len(trial.factors)))
        self.grid = {frozenset(it): crossed(trial.sizes, it) for it in [(), *self.effects]}
        self.whole_term: Term = frozenset({"block", *whole})
        self._check()
        root_n = np.sqrt(trial.summaries.n) if trial.summaries else np.ones(len(trial.cells))
        self.response = root_n * trial.response
        self.model = LinearModel({term: root_n[:, None] * it for term, it in self._terms().items()})
        self.residuals = self.model.residuals(self.response)
        self.error = self._error()
        # A split-plot is balanced, so its types agree.
        self.anova = self._table(2 if whole else ss_type)
        self.covariates = tuple(map(self._slope, trial.covariates))

    def _check(self) -> None:
        trial = self.trial
        cells, blocks = math.prod(trial.sizes), len(trial.blocks.names) if trial.blocks else 0
        columns = cells + blocks * math.prod(trial.sizes[at] for at in self.whole) + len(trial.covariates)
        if columns > limits.MODEL_COLUMNS or columns * len(trial.cells) > limits.MODEL_SIZE:
            raise refusal(
                say(
                    "This design is too large. The limits are {columns} cells and blocks, and {size} for those times "
                    "the observations.",
                    columns=limits.MODEL_COLUMNS,
                    size=limits.MODEL_SIZE,
                ),
                trial.key,
            )
        cost.expect(columns * len(trial.cells) > 10 * cost.FEW_CELLS)
        if blocks == 1:
            raise refusal(say("There is only one block. Leave the blocks out."), trial.key)
        if not self.whole:
            return
        if trial.blocks is None:
            advice = say("If the whole plots are in no blocks, give each its own name as a subject.")
            raise refusal(sentences(say("Whole plots need observations in blocks."), advice), "whole_plot")
        if trial.covariates or len(self.whole) == len(trial.factors):
            raise refusal(
                say("A split-plot needs a factor that varies within the whole plots, and no covariate."), "whole_plot"
            )
        counts = np.bincount(trial.blocks.codes * cells + trial.cells, minlength=blocks * cells)
        if np.ptp(counts):
            block, cell = divmod(int(np.abs(counts - np.median(counts)).argmax()), cells)
            raise refusal(
                say(
                    "A split-plot needs every combination equally often in every block, and block {block} differs at "
                    "{levels}. No exact F exists then. Leave that block out, or fit a mixed model.",
                    block=quoted(trial.blocks.names[block]),
                    levels=quoted(", ".join(trial.cell_levels[cell])),
                ),
                trial.key,
            )

    def _terms(self) -> dict[Term, Floats]:
        trial = self.trial
        terms: dict[Term, Floats] = {term: it[trial.cells] for term, it in self.grid.items()}
        if trial.blocks:
            terms[_BLOCK] = contrasts(len(trial.blocks.names))[trial.blocks.codes]
        if self.whole:
            plots = contrasts(math.prod(trial.sizes[at] for at in self.whole))[trial.combined(self.whole)]
            terms[self.whole_term] = (terms[_BLOCK][:, :, None] * plots[:, None, :]).reshape(len(plots), -1)
        return terms | {_covariate(name): it[:, None] / (it.std() or 1) for name, it in trial.covariates.items()}

    def _error(self) -> Row:
        data = self.trial.summaries
        df = self.model.df_residual + (data.df_within if data else 0)
        if not df:
            raise refusal(
                say(
                    "Nothing is left to estimate the error from: each combination has one value. If a factor's "
                    "levels are blocks or replicates, make it the blocks. Else leave a factor out."
                ),
                self.trial.key,
            )
        return error_row(float(self.residuals @ self.residuals) + (data.ss_within if data else 0), df)

    def _table(self, ss_type: int) -> ByKey[Row]:
        errors = {"error": self.error}
        if self.whole:
            errors[_WHOLE] = error_row(*self.model.effect(self.whole_term, 2, self.response))
        terms: dict[str, Term] = {"block": _BLOCK} if self.trial.blocks else {}
        terms |= {key_of(it): frozenset(it) for it in self.effects}
        rows = ByKey[Row]()
        for stratum, error in reversed(errors.items()):
            for key, term in terms.items():
                if (stratum == _WHOLE) == (bool(self.whole) and term <= self.whole_term):
                    rows[key] = effect_row(*self.model.effect(term, ss_type, self.response), stratum, error, self.alpha)
            rows[stratum] = error
        return rows

    def _slope(self, name: str) -> Covariate:
        ss, df = self.model.effect(_covariate(name), 3, self.response)
        if not df:
            message = say(
                "{name} is the same throughout, or follows from the rest of the design. Leave it out.",
                name=quoted(name),
            )
            raise refusal(message, "covariates")
        weights = self.model.weights({_covariate(name): np.ones((1, 1))})[0] / self.trial.covariates[name].std()
        row, se = (
            effect_row(ss, df, "error", self.error, self.alpha),
            math.sqrt((self.error.ms or 0) * weights @ weights),
        )
        return Covariate(name, float(weights @ (self.model.space.T @ self.response)), se, ss, row.f, row.p)

    def equal_slopes(self) -> FTest:
        cells = math.prod(self.trial.sizes)
        if cells * len(self.covariates) * len(self.response) > limits.MODEL_SIZE:
            raise Undefined(say("The design is too large for the slopes to be compared."))
        members = np.eye(cells)[self.trial.cells]
        products = basis(np.hstack([members * it[:, None] for it in self.trial.covariates.values()]), self.model.space)
        explained, df = products.T @ self.residuals, products.shape[1]
        left, df_left = squared(self.residuals - products @ explained, self.response), self.model.df_residual - df
        if not (df and df_left and left):
            raise Undefined(say("There are too few observations in each cell to compare the slopes."))
        return f_test(float(explained @ explained) / df / (left / df_left), df, df_left)

    def means(self, grid: Floats) -> Means:
        weights = self.model.weights({term: grid @ it for term, it in self.grid.items()})
        values, covariance = weights @ (self.model.space.T @ self.response), weights @ weights.T
        if not self.whole:
            return Means(values, [(covariance * (self.error.ms or 0), self.error.df or 1)])
        plots = weights @ basis(np.hstack([it for term, it in self.model.terms.items() if term <= self.whole_term]))
        parts = ((plots @ plots.T, self.anova[_WHOLE]), (covariance - plots @ plots.T, self.error))
        return Means(values, [(it * (error.ms or 0), error.df or 1) for it, error in parts])
