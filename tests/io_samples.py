"""Builds the files that the tests of reading start from."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import sscsync

EXAMPLES = Path(__file__).parent.parent / "examples"
BIKES = replace(sscsync.read(EXAMPLES / "two-bikes.json"), name="")
BIKES_CSV = (EXAMPLES / "two-bikes.csv").read_text(encoding="utf-8")
HEADER = "job,stage,demand,processing_time"


def bikes_rows():
    return list(csv.reader(io.StringIO(BIKES_CSV)))


def typed(rows):
    """The rows with numbers in place of text that looks like one, as a spreadsheet has them."""
    return [[float(cell) if cell[:1].isdigit() else cell or None for cell in row] for row in rows]


def joined(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(folder, change=None, **sheets):
    """A workbook from a library other than the one that the package writes with."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(folder / "data.xlsx")
    return folder / "data.xlsx"


def assert_refused(path, *parts, reader=sscsync.read, **options):
    """The file is refused, with a message that names it and holds each of `parts`."""
    with pytest.raises(sscsync.InputError) as refusal:
        reader(path, **options)
    assert path.name in refusal.value.source
    for part in parts:
        assert part in str(refusal.value)
