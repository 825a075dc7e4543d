"""Builds HTML. A plain string is always escaped; only `Html` goes in as it stands."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple, TypeAlias

from sscsync.plot._text import LARGEST_IN_FULL, decimals, number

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
        [f'<td class="number">{text}</td>' for text in _numbers(column)]
        if kind
        else [f"<td>{escape(cell)}</td>" for cell in column]
        for kind, column in zip(kinds, columns, strict=True)
    ]
    header = (tag(f"th{kind}", name) for kind, name in zip(kinds, table.header, strict=True))
    rows = Html("".join(f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True)))
    return tag("table", tag("thead", tag("tr", *header)), tag("tbody", rows))


def _is_numeric(column: Sequence[Cell]) -> bool:
    return not any(isinstance(cell, str) for cell in column)


def _numbers(column: Sequence[float | None]) -> list[str]:
    values = [cell for cell in column if cell is not None]
    largest = max(map(abs, values), default=0)
    if largest >= LARGEST_IN_FULL:
        return ["" if cell is None else number(cell) for cell in column]
    places = decimals(largest)
    if all(round(value, places) % 1 == 0 for value in values):
        places = 0
    return ["" if cell is None else f"{cell:z,.{places}f}" for cell in column]
