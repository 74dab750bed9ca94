"""From a submitted form, which may hold a table, to a validated form."""

from collections.abc import Mapping

from werkzeug.datastructures import FileStorage

from .. import jobs
from ..analyses import Analysis
from ..errors import InputError
from ..readers.questions import Unanswered
from ..readers.requests.reading import Reading
from ..readers.tables import read_table
from .form import CalculatorForm, layout_class
from .table_box import TableBox


def calculated(analysis: Analysis, values: Mapping[str, str], upload: FileStorage | None) -> CalculatorForm:
    if not upload and not TableBox.is_filled(values):
        form = CalculatorForm(analysis, values)
        form.validate()
        return form
    box = TableBox(values.get("table", ""))
    try:
        box = TableBox.submitted(values, upload)
        try:
            reading = read_table(box.source, analysis.shape, box.answers)
        except Unanswered as unanswered:
            box.question = unanswered.question
            box.pack()
            return CalculatorForm(analysis, values, box=box)
        return _from_reading(analysis, values, box, reading)
    except InputError as error:
        form = CalculatorForm(analysis, values, box=TableBox(box.text or values.get("table", ""), kind=box.kind))
        form.show(error, {}, otherwise="table")
        return form


def _from_reading(analysis: Analysis, values: Mapping[str, str], box: TableBox, reading: Reading) -> CalculatorForm:
    remarks = [*reading.remarks, *box.remarks]
    settings = jobs.changed_settings(analysis, values)
    filled = None if reading.observed else layout_class(analysis).filled(analysis.shape, reading.data)
    # A table brings its settings once. While it stays in use, the form shows them and the user may change them.
    if filled or values.get("answered_for") != box.fingerprint:
        settings = jobs.changed_settings(analysis, reading.settings if reading.saved else settings | reading.settings)
    if filled:
        places = {name: reading.place(path) for path, name in filled.origins.items()}
        form = CalculatorForm(analysis, filled.values | settings, box=TableBox(remarks=remarks, places=places))
        form.validate()
        return form
    box.remarks, box.in_use = remarks, True
    box.pack()
    form = CalculatorForm(analysis, settings, box=box)
    try:
        form.outcome = jobs.run(analysis, reading.data, settings)
    except InputError as error:
        form.show(reading.located(error), {}, otherwise="table")
    return form
