"""The outcome's name, its unit and its transform, wherever a result will stand on its own."""

from dataclasses import replace

from ..model import Block, Citation, Figure, PaperTable, Report
from ..plots import Histogram

_SCALES = {"log": "natural log", "log10": "log10", "sqrt": "square root"}
_PROPER_NOUNS = ("Welch", "Student")


def named(report: Report, name: str, unit: str, transform: str | None) -> Report:
    if not (name or unit or transform):
        return report
    outcome, scale = f"{name or 'Outcome'} ({unit})" if unit else name, _SCALES.get(transform or "")
    on_scale = f"{scale} of {outcome}" if scale and outcome else outcome

    def about(sentence: str) -> str:
        start = sentence[:1] if sentence.startswith(_PROPER_NOUNS) else sentence[:1].lower()
        return f"For {outcome}, {start}{sentence[1:]}" if outcome else sentence

    def changed(block: Block) -> Block:
        if isinstance(block, Citation):
            return Citation(about(block.text))
        if isinstance(block, PaperTable):
            return replace(block, caption=f"{block.caption} of {on_scale or f'the {scale} of the values'}")
        if not isinstance(block, Figure) or isinstance(block.plot, Histogram):
            return block
        if outcome and block.named_axis:
            axis = block.named_axis.format(on_scale)
            return replace(block, caption=f"{outcome}. {block.caption}", plot=replace(block.plot, axis=axis))
        if not scale or block.unscaled:
            return block
        return replace(block, plot=replace(block.plot, axis=f"{block.plot.axis} ({scale})"))

    lead = next((it for it in report.verdict if it.tone == "lead"), None)
    verdict = [replace(it, text=about(it.text)) if it is lead else it for it in report.verdict]
    return replace(report.with_each(changed), verdict=verdict)
