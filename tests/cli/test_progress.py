import io
import sys
import threading

from summary_anova.cli import progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        count = super().write(text)
        if text:
            self.written.set()
        return count


def test_long_work_shows_on_a_terminal_and_is_wiped(monkeypatch):
    monkeypatch.setattr(progress, "_TICK", 0.001)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.under_way("Reading"):
        assert terminal.written.wait(30)
    *_, last, wiped, rest = terminal.getvalue().split("\r")
    assert last.startswith("Reading... ")
    assert (wiped.strip(), rest) == ("", "")
    assert len(wiped) >= len(last)


def test_a_redirected_standard_error_gets_nothing(capsys):
    with progress.under_way("Reading"):
        assert list(progress.watched([1, 2], "Checking")) == [1, 2]
    assert capsys.readouterr() == ("", "")
