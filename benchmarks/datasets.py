"""Input that the benchmarks share."""

import random


def observations_csv(count, groups=5):
    """The lines of a table in long form. A million of them come to 19 MB, just under the limit of a request."""
    rng = random.Random(1)
    yield "group,value\n"
    for index in range(count):
        yield f"Group {index % groups + 1},{rng.gauss(500, 50):.6f}\n"


def result_link(name="Control", n=63, mean=55.1):
    """The Rosner result's address, with another first group if asked."""
    rest = "name2=Exposed&n2=17&mean2=47.59&sd2=7.08&name3=Formerly+exposed&n3=15&mean3=49.4&sd3=10.2"
    return f"/?v=1&name1={name}&n1={n}&mean1={mean}&sd1=10.93&{rest}"


def paper_table(seed, groups, *, html, outcomes=50):
    rng = random.Random(seed)
    rows = [["Variable", *(f"Diet {at + 1} (n = {20 + at})" for at in range(groups)), "P value"]]
    for at in range(outcomes):
        size = rng.uniform(5, 200)
        cells = (f"{rng.gauss(size, size / 20):.1f} ± {rng.uniform(0.1, 0.2) * size:.1f}" for _ in range(groups))
        rows.append([f"Marker {seed}-{at} (mg/L)", *cells, f"{rng.random():.3f}"])
    caption, note = "Table 1. Blood markers by diet", "Values are means ± SD."
    if not html:
        return "\n".join([caption, *map("\t".join, rows), note])
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f"<p>{caption}</p><table>{body}</table><p>{note}</p>"
