"""Writes records in the format that the path's extension names."""

import contextlib
import csv
import io
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sscsync._errors import InputError, show
from sscsync._extras import require
from sscsync._io import json_text
from sscsync._io.files import PathLike, as_path, check_writable, label, write_atomic

TABLE_FORMATS = (".csv", ".tsv", ".xlsx")
FORMATS = (".json", *TABLE_FORMATS)


def check_output(
    path: PathLike, *, inputs: Iterable[PathLike | None] = (), formats: Collection[str] = FORMATS
) -> str:
    """The path's extension, in lower case, if a file can be written there.

    `formats` are the allowed extensions, such as ".json". The path may be none of `inputs`.
    """
    path = as_path(path)
    extension = path.suffix.lower()
    allowed = [f".{name.lstrip('.')}" for name in formats]
    if extension not in allowed:
        raise InputError(
            f"the extension {show(path.suffix)} cannot be written. Use {' or '.join(allowed)}.",
            source=label(path),
        )
    for given in filter(None, inputs):
        with contextlib.suppress(OSError):
            if path.samefile(as_path(given)):
                raise InputError(
                    "this is also an input, which would be lost. Write to another file.",
                    source=label(path),
                )
    if extension == ".xlsx":
        require("xlsxwriter", extra="excel", purpose="Writing a workbook")
    check_writable(path)
    return extension


def write(record: Any, path: PathLike, *, overwrite: bool = True) -> None:
    """Saves a record."""
    check_output(path, formats=[".json"])
    write_atomic(path, json_text.dump(record.to_dict()).encode())


def write_rows(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Saves one table."""
    check_output(path, formats=[".csv"])
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    write_atomic(path, text.getvalue().encode("utf-8-sig"))


def write_template(path: PathLike) -> None:
    """Saves a filled-in table."""
    raise NotImplementedError
