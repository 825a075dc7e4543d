"""Reads instances and plans from any of the formats."""

from typing import Any, Literal

from sscsync import _values
from sscsync._errors import InputError, show, suggestion
from sscsync._instance import MODELS, Instance, Model
from sscsync._io import flow_shop, json_records, json_text
from sscsync._io.decoding import check_encoding, decode
from sscsync._io.draft import Draft
from sscsync._io.files import PathLike, as_path, label, read_bytes
from sscsync._plan import Plan


def read(
    path: PathLike,
    *,
    name: str | None = None,
    model: Model | None = None,
    changeovers: PathLike | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    rows: Literal["jobs", "stages"] | None = None,
) -> Instance:
    """Reads an instance from JSON, CSV or TSV, a workbook, or flow shop text."""
    drafts = _drafts(path, name, model, changeovers, encoding, decimal, rows)
    if len(drafts) > 1:
        raise InputError(
            f"the file holds {len(drafts)} instances. Pick one with name= (--name). "
            + suggestion(None, [draft.data["name"] for draft in drafts]),
            source=label(as_path(path)),
        )
    return drafts[0].build()


def read_all(
    path: PathLike,
    *,
    name: str | None = None,
    model: Model | None = None,
    changeovers: PathLike | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    rows: Literal["jobs", "stages"] | None = None,
) -> list[Instance]:
    """Every instance of a file, or only the one called `name`."""
    drafts = _drafts(path, name, model, changeovers, encoding, decimal, rows)
    return [draft.build() for draft in drafts]


def _drafts(
    path: Any, name: Any, model: Any, changeovers: Any, encoding: Any, decimal: Any, rows: Any
) -> list[Draft]:
    path = as_path(path)
    source = label(path)
    check_encoding(encoding)
    if rows is not None:
        _values.choice(rows, "rows", ("jobs", "stages"))
    text = decode(read_bytes(path), source, encoding)
    if path.suffix.lower() == ".json" or text.lstrip()[0] in "{[":
        drafts = json_records.read_drafts(text, source)
    else:
        drafts = flow_shop.read_drafts(text, source, path.stem, rows, decimal)
    if name is not None:
        names = [str(draft.data.get("name")) for draft in drafts]
        drafts = [d for d, n in zip(drafts, names, strict=True) if n.casefold() == name.casefold()]
        if not drafts:
            raise InputError(
                f"no instance is called {show(name)}. {suggestion(name, names)}", source=source
            )
    if model is not None:
        for draft in drafts:
            draft.data["model"] = _values.choice(model, "model", MODELS)
    return drafts


def read_plan(
    path: PathLike, *, encoding: str | None = None, decimal: Literal[".", ","] | None = None
) -> Plan:
    """Reads a plan, or the plan of a saved result or evaluation."""
    path = as_path(path)
    return json_records.read_plan(decode(read_bytes(path), label(path), encoding), label(path))


def read_json(path: PathLike, *, encoding: str | None = None) -> Any:
    """The value in a JSON file."""
    path = as_path(path)
    return json_text.parse(decode(read_bytes(path), label(path), encoding), label(path))
