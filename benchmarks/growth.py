"""How the table reader's time grows when a hostile piece of input becomes eight times as long. Linear is 8."""

from contextlib import suppress
from functools import partial

from datasets import paper_table
from timing import best_of

from summary_anova import InputError
from summary_anova.analyses import HOME
from summary_anova.check.whole_table import read_whole
from summary_anova.readers.questions import Answers
from summary_anova.readers.tables import read_table

PIECES = [
    "*",
    "1",
    "1 ",
    "(",
    "1,",
    "± ",
    "<",
    "a ",
    "n = 1 ",
    "\t",
    "\n",
    "a\n",
    "1 ± 1 ",
    '"',
    "mean ",
    "<td>",
    "<tr>",
]
PIECES += ["x\t1 ± 2\t3 ± 4\n", "a\tb\n\n1\t2\n", "<table>", "p<.0 "]
TEXT, HTML = (paper_table(1, 3, html=it, outcomes=5) for it in (False, True))
SEEDS = {
    "text": TEXT,
    "PDF text": TEXT.replace("\t", " "),
    "HTML": HTML,
    "observations": "g,y\n" + "A,1.5\nB,2.5\n" * 9,
}


def read(text):
    with suppress(InputError):
        read_whole(text, Answers())
    with suppress(InputError):
        read_table(text, HOME.shape, Answers())


for name, seed in SEEDS.items():
    found = []
    for piece in PIECES:
        for at in (12, len(seed) // 2, len(seed)):
            for count in (100, 2_000):
                texts = (seed[:at] + piece * it + seed[at:] for it in (count, 8 * count))
                short, long = (best_of(1, partial(read, it)) for it in texts)
                found.append((long / max(short, 0.02), long, piece))
    ratio, _, piece = max(found)
    longest = max(found, key=lambda it: it[1])
    print(f"{name}: at worst {ratio:.0f} times as long, for {piece!r}; at most {longest[1]:.1f} s, for {longest[2]!r}")
