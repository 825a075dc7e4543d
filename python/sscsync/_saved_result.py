"""Reads the dict form of a result."""

from collections.abc import Mapping
from typing import Any

from sscsync import _values
from sscsync._goal import Goal, optional_number
from sscsync._instance import check_format
from sscsync._limits import MAX_CELLS, MAX_SEED
from sscsync._plan import Plan, as_job_names, as_lots
from sscsync._records import field_names
from sscsync._result import Progress, Result, Status, StopReason

_FIGURES = ("cost", "lead_time", "lower_bound", "tie_break_bound")
_DERIVED = ("format", "name", "model", "objective_value", "gap")


def result_fields(data: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `Result`, all but the instance."""
    check_format(_values.mapping(data, "result").get("format"))
    known = (*_DERIVED, *(name for name in field_names(Result) if name != "instance"))
    given = _values.record(data, "result", known, ("plan", "status", "stop_reason", *_FIGURES))
    goal = Goal(**{key: given[key] for key in field_names(Goal) if key in given})
    changes = _values.items(given.get("start_changes", ()), "start_changes", most=MAX_CELLS)
    history = _values.items(given.get("history", ()), "history", most=MAX_CELLS)
    return {
        **vars(goal),
        **{key: optional_number(given[key], key) for key in _FIGURES},
        "plan": Plan.from_dict(given["plan"]),
        "status": _values.choice(given["status"], "status", tuple(Status)),
        "stop_reason": _values.choice(given["stop_reason"], "stop_reason", tuple(StopReason)),
        "pin_first": as_job_names(given.get("pin_first", ()), "pin_first"),
        "pin_lots": as_lots(given.get("pin_lots", {}), "pin_lots"),
        "start_changes": tuple(_values.text(change, "start_changes") for change in changes),
        "algorithm": _values.text(given.get("algorithm", "auto"), "algorithm"),
        "seed": _values.whole(given.get("seed", 0), "seed", least=0, most=MAX_SEED),
        "iterations": _values.whole(given.get("iterations", 0), "iterations", least=0),
        "seconds": _values.number(given.get("seconds", 0.0), "seconds"),
        "history": tuple(_step(entry) for entry in history),
    }


def _step(entry: object) -> Progress:
    step = _values.record(entry, "history entry", Progress._fields, Progress._fields)
    for key, value in step.items():
        optional_number(value, f"history, {key}")
    return Progress(**step)
