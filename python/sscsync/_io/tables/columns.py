"""The columns of an instance's table: whose they are, what they hold, and what they mean."""

from typing import Literal, NamedTuple

Kind = Literal["name", "word", "flag", "number", "quantity", "whole", "runs"]
Owner = Literal["row", "grid", "job", "stage", "instance"]


class Column(NamedTuple):
    """A "grid" value is for one job at one stage; a "row" value says which these are."""

    owner: Owner
    kind: Kind
    unit: str
    meaning: str


RETAIL_RATE = "retail_holding_cost_rate"
_STOCK_RATE = "money per unit and unit of time"
_LOT = "units of the last stage"

COLUMNS = {
    "job": Column("row", "name", "", "The product. It visits every stage."),
    "stage": Column("row", "name", "", "The plant. Stages go in the order they first appear in."),
    "run": Column("row", "runs", "", "For data that differs by run: 1, 2, ... Blank: every run."),
    "demand": Column("grid", "quantity", "units", "How much this stage makes. Required."),
    "runs": Column("job", "runs", "", "How many runs the job is made in. Default 1."),
    "processing_time": Column("grid", "number", "time per unit", "Making one unit. Required."),
    "processing_cost_rate": Column(
        "grid", "number", "money per unit of time", "What the stage costs while it makes the job."
    ),
    "holding_cost_rate": Column("grid", "number", _STOCK_RATE, "Holding this stage's output."),
    "setup_time": Column("grid", "number", "time", "Getting the stage ready, before each run."),
    "setup_cost_rate": Column(
        "grid", "number", "money per unit of time", "What setups and changeovers cost."
    ),
    "transport_unit_cost": Column(
        "grid", "number", "money per unit", "Carrying one unit to the next stage or the retailer."
    ),
    "transport_fixed_cost": Column(
        "grid", "number", "money per shipment", "Sending a shipment, whatever its size."
    ),
    "transport": Column(
        "stage",
        "word",
        "",
        "frequent (the default): each run leaves when it is done. bulk: a job's runs go together.",
    ),
    "transport_time": Column("stage", "number", "time", "The trip to the next stage or retailer."),
    "divisible": Column(
        "stage", "flag", "", "true: quantities may be fractions. Not for the last stage."
    ),
    "sales_rate": Column(
        "job", "number", "units per unit of time", "How fast it sells. Blank: no retailer cost."
    ),
    RETAIL_RATE: Column(
        "job", "number", _STOCK_RATE, "Holding stock at the retailer. Needs a sales_rate."
    ),
    "min_runs": Column("job", "runs", "", "Lets the solver use fewer runs, down to this many."),
    "min_lot": Column("job", "quantity", _LOT, "The least that a run may make."),
    "max_lot": Column("job", "quantity", _LOT, "The most that a run may make: a truck load, say."),
    "lot_multiple": Column("job", "whole", _LOT, "Lots are multiples of this: a pallet, say."),
    "family": Column("job", "name", "", "What changeovers go by. Blank: the job's name."),
    "model": Column(
        "instance",
        "word",
        "",
        "physical: figures are read off the timetable. paper (the default): published equations.",
    ),
    "name": Column("instance", "name", "", "A title for the whole instance."),
    "default_runs": Column("instance", "runs", "", "The runs of jobs whose runs are blank."),
    "default_min_runs": Column("instance", "runs", "", "The same for min_runs."),
    "format": Column("instance", "name", "", "The version of the format: sscsync/1."),
    "one_number": Column(
        "job",
        "name",
        "",
        "The columns that JSON gives as one number for all stages. No effect on the plan.",
    ),
}


SCOPES: dict[Owner, str] = {
    "row": "",
    "grid": "each job and stage",
    "job": "each job",
    "stage": "each stage",
    "instance": "the whole table",
}


def owned_by(owner: Owner) -> list[str]:
    """The keys of the columns that belong to `owner`."""
    return [key for key, column in COLUMNS.items() if column.owner == owner]


def explanation(key: str) -> str:
    """The column's meaning, with its unit."""
    column = COLUMNS[key]
    return f"{column.meaning} Unit: {column.unit}." if column.unit else column.meaning
