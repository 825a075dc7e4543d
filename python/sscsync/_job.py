"""One product's demand, times, rates and lot rules."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from sscsync import _values
from sscsync._errors import InputError, show
from sscsync._grid import Grid, Row, as_grid, as_row
from sscsync._limits import MAX_DEMAND, MAX_RUNS, MIN_SALES_RATE
from sscsync._records import settle

GRID_FIELDS = (
    "processing_time",
    "processing_cost_rate",
    "holding_cost_rate",
    "setup_time",
    "setup_cost_rate",
    "transport_unit_cost",
    "transport_fixed_cost",
)

_OPTIONAL_CHECKS: dict[str, Callable[[object, str], object]] = {
    "sales_rate": _values.number,
    "runs": lambda value, field: _values.whole(value, field, most=MAX_RUNS),
    "min_runs": lambda value, field: _values.whole(value, field, most=MAX_RUNS),
    "min_lot": _values.number,
    "max_lot": _values.number,
    "lot_multiple": lambda value, field: _values.whole(value, field, most=MAX_DEMAND),
    "family": _values.text,
}


@dataclass(frozen=True)
class Job:
    """A product to be made at every stage.

    A grid is one number, a list with one per stage, or a list of such lists with one per run.
    Lists and arrays are stored as tuples.

    Attributes:
        demand: Units to make: one number, or one per stage.
        processing_time: Grid; time per unit.
        processing_cost_rate: Grid; cost per unit of processing time.
        holding_cost_rate: Grid; cost per unit held and unit of time.
        setup_time: Grid; time before each run.
        setup_cost_rate: Grid; cost per unit of setup time.
        transport_unit_cost: Grid; cost per unit on the stage's link.
        transport_fixed_cost: Grid; cost per shipment on the stage's link.
        sales_rate: Units that the retailer sells per unit of time. None: no retailer cost.
        retail_holding_cost_rate: Cost per unit and unit of time: one number, or one per run.
        runs: The number of runs, in place of the instance's.
        min_runs: Lets the solver pick from this many runs up to `runs`.
        min_lot: The least lot, in units of the last stage.
        max_lot: The largest lot, such as a truck load.
        lot_multiple: Every lot is a multiple of this, such as a pallet.
        family: The name that changeovers go by. None: the job's name.
    """

    name: str
    _: KW_ONLY
    demand: Row
    processing_time: Grid
    processing_cost_rate: Grid = 0
    holding_cost_rate: Grid = 0
    setup_time: Grid = 0
    setup_cost_rate: Grid = 0
    transport_unit_cost: Grid = 0
    transport_fixed_cost: Grid = 0
    sales_rate: float | None = None
    retail_holding_cost_rate: Row = 0
    runs: int | None = None
    min_runs: int | None = None
    min_lot: float | None = None
    max_lot: float | None = None
    lot_multiple: int | None = None
    family: str | None = None

    def __post_init__(self) -> None:
        name = _values.text(self.name, "job name")
        with _values.located(job=name):
            retail_rate = as_row(self.retail_holding_cost_rate, "retail_holding_cost_rate", "run")
            settle(
                self,
                name=name,
                demand=_checked_demand(self.demand),
                retail_holding_cost_rate=retail_rate,
                **{field: as_grid(getattr(self, field), field) for field in GRID_FIELDS},
                **{
                    field: check(value, field)
                    for field, check in _OPTIONAL_CHECKS.items()
                    if (value := getattr(self, field)) is not None
                },
            )
            _check_retailer(self.sales_rate, retail_rate)


def family_of(job: Job) -> str:
    """The name that the job's changeovers go by."""
    return job.name if job.family is None else job.family


def _checked_demand(value: object) -> Row:
    demand = as_row(value, "demand", "stage", most=MAX_DEMAND)
    by_stage = demand if isinstance(demand, tuple) else (demand,)
    if 0 in by_stage:
        raise InputError(
            "0 is not allowed. Give a positive demand at every stage, or leave the job out.",
            stage=by_stage.index(0) + 1 if isinstance(demand, tuple) else None,
            field="demand",
        )
    return demand


def _check_retailer(sales_rate: float | None, retail_rate: Row) -> None:
    if sales_rate is not None and sales_rate < MIN_SALES_RATE:
        raise InputError(
            f"{show(sales_rate)} is too small. Give at least {MIN_SALES_RATE:g}, "
            "or leave it out for no retailer cost.",
            field="sales_rate",
        )
    if sales_rate is None and any(retail_rate if isinstance(retail_rate, tuple) else [retail_rate]):
        raise InputError(
            f"{show(retail_rate)} needs a sales_rate. Give one, or leave this rate out.",
            field="retail_holding_cost_rate",
        )
