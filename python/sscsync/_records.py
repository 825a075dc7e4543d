"""What the frozen records share."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

FORMAT = "sscsync/1"


def settle(record: object, **checked: object) -> None:
    """Stores the checked form of a frozen record's fields, from its `__post_init__`."""
    vars(record).update(checked)


def field_names(record_class: Any) -> tuple[str, ...]:
    """The names of a dataclass's fields, which are also its keys in a file."""
    return tuple(field.name for field in fields(record_class))


def plain(value: Any) -> Any:
    """`value` in the lists and dicts of JSON."""
    if isinstance(value, tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    return value


def given_fields(record: Any) -> dict[str, Any]:
    """The fields of `record` that differ from their defaults, in the lists and dicts of JSON."""
    values = ((field, getattr(record, field.name)) for field in fields(record))
    return {field.name: plain(value) for field, value in values if value != field.default}
