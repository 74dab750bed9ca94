"""What a heading means, in English, German, French, Spanish and Portuguese."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .cell_text import LONGEST_CELL


def _phrases(text: str) -> list[str]:
    return sorted((phrase.strip() for phrase in text.split(",")), key=len, reverse=True)


# These count inside a longer heading too, as in `mean_score`. The first statistic that matches wins.
_NAMES = {
    "se": _phrases(
        "se, sem, s e, s e m, standard error, standard error of the mean, standard error of mean, std error, std err, "
        "std error mean, std error of mean, stderr, sterr, se mean, standardfehler, std fehler, erreur type, "
        "standardfehler des mittelwerts, erreur standard, error estandar, error tipico, error tip, desv error, "
        "erro padrao"
    ),
    "sd": _phrases(
        "sd, s d, std, stdev, stddev, std dev, st dev, std deviation, standard deviation, standard dev, stabw, "
        "standardabweichung, std abweichung, std abw, stdabw, ecart type, ecarttype, desviacion estandar, "
        "desviacion tipica, desviacion, desv est, desv tip, desv estandar, desvio padrao, desvio, desvpad"
    ),
    "variance": _phrases("variance, varianz, varianza, variancia, sample variance, stichprobenvarianz"),
    "mean": _phrases("mean, means, average, avg, mittelwert, mittel, durchschnitt, moyenne, media, promedio"),
    "n": _phrases(
        "n, count, sample size, group size, anzahl, fallzahl, stichprobenumfang, stichprobengrosse, effectif, "
        "effectifs, taille de l echantillon, recuento, cuenta, tamano de la muestra, tamano de muestra, contagem, "
        "tamanho da amostra, number of observations"
    ),
}
# These count only as a whole heading. "spread" may be an SD or an SE: ET is écart-type, but also error típico.
_WHOLE_NAMES = {
    phrase: statistic
    for statistic, phrases in {
        "se": "ee, ep, eem, epm, esm, sf",
        "sd": "s, de, dt, dp, sa, σ, sigma",
        "variance": "var, s2",
        "mean": "m, mw, moy, x, xbar, x bar",
        "n": "size, nobs, obs, observations, freq, frequency, replicates, number, nombre, taille, tamano, tamanho, "
        "numero, cases, no",
        "spread": "error, err, et, e t, es, fehler, erreur, erro, spread",
    }.items()
    for phrase in _phrases(phrases)
}
_SIZE_PHRASE = re.compile(r"(?:number|no|nombre|numero|zahl) (?:of|de|d|der) ")
_SOMETHING_ELSE = re.compile(
    r"\b(?:ci|cl|lcl|ucl|confidence|konfidenz\w*|interval\w*|lower|upper|trimmed|square|sq|geometric|rank|relative|"
    r"missing|miss|median\w*|iqr|quartile|range|min|max|minimum|maximum|minimo|maximo|sum|summe|skew\w*|kurtosis|"
    r"coefficient|cv|rsd|mad|pooled|vars)\b"
)
_NOT_A_SPREAD = re.compile(
    r"\b(?:median\w*|iqr|quartile|ci|confidence)\b|\b(?:n|no\.?) ?\(%\)|\(range\)", re.IGNORECASE
)
_ANNOUNCED = re.compile(r"(?:±|\+/-|\+-|[(\[]) ?([^\W\d][^\W\d]?\.?[^\W\d]{0,3}\.?(?:[Mm]\.?)?)(?!\w)|\b(SD|SEM?)\b")

# Degrees of freedom, nitrogen, and counts of something else than the observations.
_NOT_A_SIZE = re.compile(
    r"n ?[-−] ?1\b|n ?[(\[]\w+/\w+[)\]]|(?:n|no\.?|number)(?: of| with)? (?:events|deaths|dropouts|responders)\b",
    re.IGNORECASE,
)
_SCALED = re.compile(r"±? ?[\d.]+ ?[x×*]? ?s|% ?s[de]|s[de]m? ?%", re.IGNORECASE)

GROUP_WORDS = re.compile(
    r"\b(?:groups?|grp|gruppen?|groupes?|grupos?|name|nom|nome|treatments?|trt|behandlung|traitement|tratamiento|"
    r"tratamento|condition|arm|factor|level|category|class|runs?|labs?|laboratory|instrument|batch|dose)\d?\b"
)
OUTCOME_WORDS = re.compile(r"\b(?:outcomes?|variables?|analy\w+|parameters?|measures?|endpoints?|merkmal|variavel)\b")
SERIAL_WORDS = re.compile(r"(?:id|no|nr|num|index|item|row|rownames|obs|observation|unnamed 0|#|)")
TOTAL_WORDS = re.compile(
    r"(?:grand |sub ?)?(?:total\w*|gesamt\w*|insgesamt|valid n listwise|sum|summe)(?: (?:sample|group))?"
)
ALL_WORDS = re.compile(r"(?:all|overall|combined|pooled|alle|ensemble|tous|todos|geral|global)\b.*")
_RESULT_WORDS = re.compile(
    r"(?:(?:row|column|block|treatment|group|grand|overall|marginal|run|lab) )?(?:mean|mittelwert|avg|total|sum)s?"
)
SPREAD_WORDS = re.compile(r"sd|se|sem|stdev|variance|cv")


class Heading(NamedTuple):
    """`subject` is what is left of the heading: "score" for `mean_score`."""

    statistic: str
    subject: str


def words(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:LONGEST_CELL])
    letters = "".join(it for it in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(it))
    return " ".join(re.findall(r"[^\W_]+", letters))


def names_a_result(text: str) -> bool:
    """Whether this is a name such as Total or Block mean. Average, Media, Mittel or Max may as well be a group."""
    plain = words(text)
    return bool(_RESULT_WORDS.fullmatch(plain) or TOTAL_WORDS.fullmatch(plain))


def is_other_statistic(text: str) -> bool:
    return bool(_SOMETHING_ELSE.search(words(text)))


def is_not_a_spread(text: str) -> bool:
    """Whether a heading says that its `30 (47.6)` is something else than a mean with its spread."""
    return bool(_NOT_A_SPREAD.search(text[:LONGEST_CELL]))


def heading(text: str) -> Heading | None:
    return _heading(text) if len(text) <= LONGEST_CELL else None


@lru_cache(maxsize=256)
def _heading(text: str) -> Heading | None:
    if "=" in text or is_other_statistic(text):
        return None
    # `Mean ± SD` and `Mean (SD)` head a column of means, and `Mean (mg/dL)` has only a unit in its brackets.
    bare = words(re.sub(r"\(.*?\)|\[.*?\]|(?:±|\+/-).*", " ", text))
    if _NOT_A_SIZE.match(text):
        return None
    # `2 SD` and `%SD` are not the SD.
    if _SCALED.match(text):
        return None
    for name in (bare, words(text)):
        if name in _WHOLE_NAMES and (name != "x" or not text.isascii()):
            return Heading(_WHOLE_NAMES[name], "")
        for statistic, phrases in _NAMES.items():
            for phrase in phrases:
                if f" {phrase} " in f" {name} ":
                    subject = f" {name} ".replace(f" {phrase} ", " ", 1).strip()
                    return None if statistic == "n" and subject and "%" in text else Heading(statistic, subject)
    return Heading("n", "") if _SIZE_PHRASE.match(bare) and "%" not in text else None


def spreads_named(text: str) -> set[str]:
    """Which of "sd" and "se" a heading, title or note names."""
    text = text[:2000]
    plain = " ".join(words(text[start : start + LONGEST_CELL]) for start in range(0, len(text), LONGEST_CELL))
    found = {kind for kind in ("sd", "se") for it in _NAMES[kind] if len(it) > 9 and it in plain}
    for match in _ANNOUNCED.finditer(text):
        short = match[1] or match[2]
        # Se is selenium, and a lone s is seconds unless it follows ±.
        if short != "Se" and (short != "s" or match[0][0] in "±+") and (named := heading(short)):
            found.add(named.statistic)
    return found & {"sd", "se"}
