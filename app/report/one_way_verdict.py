"""What the one-way result says, in plain words."""

from ..stats.one_way import OneWayResult
from .model import Text
from .phrases import as_test, f_phrase, means_differ, p_phrase


def verdict(result: OneWayResult) -> list[Text]:
    classic, alpha = as_test(result.anova.between, result.anova.within), result.alpha
    if classic is None:
        return [Text(result.notes["anova"], "lead")]
    lines = [means_differ("the group means", classic.p, alpha, f_phrase(classic, alpha))]
    if result.bartlett and result.bartlett.p < alpha:
        lines.append(
            Text(
                f"Bartlett's test speaks against equal variances ({p_phrase(result.bartlett.p, alpha)}), which the F "
                "test assumes. Use Welch's ANOVA, and the intervals from each group's own SE.",
                "warning",
            )
        )
    return lines
