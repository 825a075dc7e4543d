"""Fixtures for the tests that use the command line or another process."""

import json
import shlex
import shutil
import signal
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
HANG_SECONDS = 120  # Tells a hang from a slow machine; it is no measure of speed.


class Finished(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_is_heard():
    """A shell starts background jobs with Ctrl-C ignored, and their children would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The working folder, empty but for a copy of `examples/`."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(scratch, capsys):
    """Runs `sscsync` in this process and in `scratch`. Further arguments are passed unsplit."""
    from sscsync._cli import main

    def run(line, *arguments):
        capsys.readouterr()
        with warnings.catch_warnings(), pytest.raises(SystemExit) as stop:
            main([*shlex.split(line, comments=True), *arguments])
        finished = Finished(stop.value.code, *capsys.readouterr())
        assert "error: unexpected" not in finished.err
        return finished

    return run


@pytest.fixture
def spawn():
    """Starts Python with some arguments, and ends it after the test if it is still running."""
    children = []

    def start(*arguments, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        children.append(subprocess.Popen([sys.executable, *arguments], **pipes | options))
        return children[-1]

    yield start
    for child in children:
        with child:
            child.kill()


def finish(child):
    out, err = child.communicate(timeout=HANG_SECONDS)
    return Finished(child.returncode, out, err)


@pytest.fixture
def fresh_python(spawn):
    """Runs a script in a new process, and gives what it printed. It must succeed quietly."""

    def run(script):
        finished = finish(spawn("-c", textwrap.dedent(script)))
        assert (finished.code, finished.err) == (0, "")
        return finished.out

    return run
