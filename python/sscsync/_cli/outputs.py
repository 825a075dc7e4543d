"""Where a command's record goes: a file, a report, standard output."""

import contextlib
import signal
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import sscsync
from sscsync import _io
from sscsync._cli.display import print_json
from sscsync._cli.options import option
from sscsync._cli.streams import tell

Json = Annotated[bool, option("Output", None, "Prints JSON and nothing else.", "--json")]
Output = Annotated[
    str | None, option("Output", "FILE", "Saves as .json, .csv, .tsv or .xlsx.", "--output", "-o")
]


@dataclass(frozen=True)
class Outputs:
    output: Output = None
    report: Annotated[
        str | None, option("Output", "FILE", "Saves an .html page with charts; opens offline.")
    ] = None
    json: Json = False

    def check(self, *inputs: str | None) -> None:
        """Refuses, before any search, what could not be saved or would replace an input."""
        if self.output is not None:
            _io.check_output(self.output, inputs=inputs)
        if self.report is not None:
            from sscsync._report import REPORT_FORMATS, check_report_extra

            _io.check_output(self.report, inputs=inputs, formats=REPORT_FORMATS)
            check_report_extra()

    def deliver(self, record: Any, print_summary: Callable[[], None]) -> None:
        """Saves and prints. The record is printed even if saving it fails."""
        try:
            if self.output is not None:
                with _ctrl_c_ignored():
                    _io.write(record, self.output)
        finally:
            if self.json:
                print_json(record.to_dict())
            else:
                print_summary()
        if self.output is not None:
            tell(f"Saved {self.output}")
        if self.report is not None:
            sscsync.write_report(record, self.report)
            tell(f"Saved {self.report}")


@contextlib.contextmanager
def _ctrl_c_ignored() -> Iterator[None]:
    """An impatient second Ctrl-C must not lose the plan that the first one asked for."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
