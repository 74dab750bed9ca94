"""A pasted or uploaded table. The server keeps nothing, so the page carries the table from one request to the next."""

import base64
import binascii
import hashlib
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from werkzeug.datastructures import FileStorage

from .. import limits
from ..errors import InputError, refusal
from ..readers.files.decoding import decode
from ..readers.files.workbooks import is_workbook
from ..readers.questions import QUESTIONS, Answers, Question

# A larger file would make the text box sluggish, so it travels in a hidden field.
_MOST_SHOWN = 100_000
_MOST_KEPT = limits.REQUEST_BYTES - 500_000


@dataclass
class TableBox:
    """`in_use` says that the result comes straight from this table, because the form cannot hold it.

    Otherwise the table has filled the form, and `places` gives the row and column that each field came from.
    """

    text: str = ""
    content: bytes = b""
    name: str = ""
    answers: Answers = field(default_factory=Answers)
    question: Question | None = None
    remarks: list[str] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)
    in_use: bool = False
    kept: str = ""
    kind: str = ""

    @staticmethod
    def is_filled(values: Mapping[str, str]) -> bool:
        return bool(values.get("table", "").strip() or values.get("kept"))

    @classmethod
    def submitted(cls, values: Mapping[str, str], upload: FileStorage | None) -> "TableBox":
        box = cls(values.get("table", ""))
        if upload:
            box = cls._uploaded(upload.read(), upload.filename or "")
        elif len(box.text) > _MOST_SHOWN:
            box = cls("", box.text.encode(errors="replace"), "that you pasted")
        elif not box.text.strip() and values.get("kept"):
            box = cls("", _unpacked(values["kept"]), values.get("kept_name", "")[: limits.NAME_LENGTH])
        # Answers about one table must not settle the questions of the next.
        current = values.get("answered_for") == box.fingerprint
        given = {key: values[f"answer.{key}"] for key in QUESTIONS if current and f"answer.{key}" in values}
        box.kind = values.get("kind", "")
        box.answers = Answers(given | ({"kind": box.kind} if box.kind else {}))
        return box

    @classmethod
    def _uploaded(cls, content: bytes, name: str) -> "TableBox":
        if len(content) <= _MOST_SHOWN and not is_workbook(content):
            try:
                text, remarks = decode(content)
                return cls(text, remarks=remarks)
            except InputError:
                pass  # The reader will give the reason.
        return cls("", content, name[: limits.NAME_LENGTH])

    @property
    def source(self) -> bytes | str:
        return self.content or self.text

    @cached_property
    def fingerprint(self) -> str:
        # Browsers rewrite line endings.
        return hashlib.sha256(self.content or self.text.replace("\r", "").encode(errors="replace")).hexdigest()[:16]

    def pack(self) -> None:
        """Ready the file to travel with the page."""
        self.kept = base64.b64encode(zlib.compress(self.content, 3)).decode() if self.content else ""
        if len(self.kept) > _MOST_KEPT:
            raise refusal("This workbook is too large to keep for a further step. Save its table as CSV.")

    @property
    def questions(self) -> list[tuple[Question, str | None]]:
        return [*self.answers.used.values(), *([(self.question, None)] if self.question else [])]

    @property
    def state(self) -> dict[str, str]:
        answers = {f"answer.{key}": chosen for key, (_, chosen) in self.answers.used.items()}
        return {"table": self.text, "kept": self.kept, "answered_for": self.fingerprint, **answers}


def _unpacked(kept: str) -> bytes:
    try:
        inflater = zlib.decompressobj()
        content = inflater.decompress(base64.b64decode(kept), limits.REQUEST_BYTES)
        if inflater.eof:
            return content
    except (binascii.Error, ValueError, zlib.error):
        pass
    raise refusal("The file did not come back whole. Choose it again.")
