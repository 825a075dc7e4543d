"""Files in and out: JSON, CSV and TSV, workbooks, and flow shop text."""

from sscsync._io.files import write_atomic
from sscsync._io.reading import read, read_all, read_json, read_plan
from sscsync._io.writing import check_output, write, write_template

__all__ = [
    "check_output",
    "read",
    "read_all",
    "read_json",
    "read_plan",
    "write",
    "write_atomic",
    "write_template",
]
