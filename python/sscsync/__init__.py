"""Plans a serial supply chain: the size of each production run and the order of the jobs."""

import importlib
from typing import TYPE_CHECKING

# Names load on first use. That keeps the import light, and lets `reference` and `exact` work
# without the compiled module.
_HOMES = {
    "_batch": ("evaluate_arrays", "evaluate_many"),
    "_compare": ("Comparison", "compare"),
    "_errors": ("InfeasibleError", "InputError", "InputWarning", "Interrupted"),
    "_evaluation": ("Evaluation", "evaluate", "lead_time_matrix"),
    "_front": ("Front",),
    "_generate": ("generate",),
    "_heuristics": ("Annealing", "Genetic"),
    "_instance": ("Instance",),
    "_io": ("read", "read_plan", "write"),
    "_job": ("Job",),
    "_many": ("solve_many",),
    "_pareto": ("pareto_front",),
    "_plan": ("Plan",),
    "_report": ("write_report",),
    "_result": ("Progress", "Result", "Status", "StopReason"),
    "_solve": ("solve",),
    "_stage": ("Stage",),
    "_taillard": ("taillard",),
    "_timetable": ("CostItem", "Event"),
    "_verify": ("Verification", "verify"),
}
_SUBMODULES = ("exact", "plot", "reference")

__all__ = [
    "Annealing",
    "Comparison",
    "CostItem",
    "Evaluation",
    "Event",
    "Front",
    "Genetic",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "Interrupted",
    "Job",
    "Plan",
    "Progress",
    "Result",
    "Stage",
    "Status",
    "StopReason",
    "Verification",
    "compare",
    "evaluate",
    "evaluate_arrays",
    "evaluate_many",
    "exact",
    "generate",
    "lead_time_matrix",
    "pareto_front",
    "plot",
    "read",
    "read_plan",
    "reference",
    "solve",
    "solve_many",
    "taillard",
    "verify",
    "write",
    "write_report",
]

if TYPE_CHECKING:
    from sscsync import exact, plot, reference
    from sscsync._batch import evaluate_arrays, evaluate_many
    from sscsync._compare import Comparison, compare
    from sscsync._errors import InfeasibleError, InputError, InputWarning, Interrupted
    from sscsync._evaluation import Evaluation, evaluate, lead_time_matrix
    from sscsync._front import Front
    from sscsync._generate import generate
    from sscsync._heuristics import Annealing, Genetic
    from sscsync._instance import Instance
    from sscsync._io import read, read_plan, write
    from sscsync._job import Job
    from sscsync._many import solve_many
    from sscsync._pareto import pareto_front
    from sscsync._plan import Plan
    from sscsync._report import write_report
    from sscsync._result import Progress, Result, Status, StopReason
    from sscsync._solve import solve
    from sscsync._stage import Stage
    from sscsync._taillard import taillard
    from sscsync._timetable import CostItem, Event
    from sscsync._verify import Verification, verify

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("sscsync._core").VERSION
        if name in _SUBMODULES:
            return importlib.import_module(f"sscsync.{name}")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"sscsync.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'sscsync' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
