"""Builds HTML. A plain string is always escaped; only `Html` goes in as it stands."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple, TypeAlias

from sscsync.plot._text import decimals, number

Cell: TypeAlias = str | float | None


class Html(str):
    """Text that is markup already."""


class Table(NamedTuple):
    """Columns of numbers are set to the right. None is a blank cell."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def asset(name: str) -> Html:
    """A style sheet or script of this package."""
    return Html(files("sscsync._report").joinpath(name).read_text(encoding="utf-8"))


def join(parts: Iterable[str]) -> Html:
    """The parts in a row."""
    return Html("".join(part if isinstance(part, Html) else escape(part) for part in parts))


def tag(element: str, /, *children: str, **attributes: str) -> Html:
    """An element, named as in CSS: "p.note" has the class "note". `data_x` gives "data-x"."""
    name, *classes = element.split(".")
    if classes:
        attributes["class"] = " ".join(classes)
    listed = "".join(
        f' {key.replace("_", "-")}="{escape(text)}"' for key, text in attributes.items()
    )
    return Html(f"<{name}{listed}>{join(children)}</{name}>")


def table_html(table: Table) -> Html:
    """The table, with the same number of decimal places all down a column."""
    columns = list(zip(*table.rows, strict=True))
    kinds = [".number" if _is_numeric(column) else "" for column in columns]
    cells = [
        [tag(f"td{kind}", text) for text in _texts(column)]
        for kind, column in zip(kinds, columns, strict=True)
    ]
    header = (tag(f"th{kind}", name) for kind, name in zip(kinds, table.header, strict=True))
    rows = (tag("tr", *row) for row in zip(*cells, strict=True))
    return tag("table", tag("thead", tag("tr", *header)), tag("tbody", *rows))


def _is_numeric(column: Sequence[Cell]) -> bool:
    return not any(isinstance(cell, str) for cell in column)


def _texts(column: Sequence[Cell]) -> list[str]:
    values = [cell for cell in column if isinstance(cell, int | float)]
    largest = max(map(abs, values), default=0)
    places = decimals(largest)
    if all(round(value, places) % 1 == 0 for value in values):
        places = 0

    def text(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return f"{cell:z,.{places}f}" if 1e-6 <= largest < 1e15 else number(cell)

    return [text(cell) for cell in column]
