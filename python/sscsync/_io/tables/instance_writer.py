"""An instance as tables from which it is read back unchanged."""

from collections.abc import Iterator
from typing import Any

from sscsync._grid import is_by_run, row_value
from sscsync._instance import MODELS, Instance
from sscsync._io.sheets.sheet import Output
from sscsync._io.tables.changeovers import changeover_output
from sscsync._io.tables.columns import COLUMNS, RETAIL_RATE, explanation, owned_by
from sscsync._job import Job
from sscsync._records import given_fields

_CHOICES = {"transport": ("frequent", "bulk"), "model": MODELS}


def instance_outputs(instance: Instance) -> list[Output]:
    """The table of jobs and stages, then that of the changeovers if there are any."""
    shared: dict[str, Any] = {"model": instance.model, "name": instance.name or None}
    needed = set()
    for key in ("runs", "min_runs"):
        if any(getattr(job, key) for job in instance.jobs):
            needed.add(f"default_{key}")  # Even blank, it marks the other column as the jobs'.
            shared[f"default_{key}"] = getattr(instance, key)
        else:
            shared[key] = getattr(instance, key)
    rows = [row for job in instance.jobs for row in _job_rows(instance, job, shared)]
    needed.update(key for row in rows for key, value in row.items() if value is not None)
    tables = [jobs_output([key for key in COLUMNS if key in needed], rows)]
    if any(stage.changeovers for stage in instance.stages):
        tables.append(changeover_output(instance))
    return tables


def jobs_output(header: list[str], rows: list[dict[str, Any]]) -> Output:
    """The table of jobs and stages with these columns."""
    notes = {key: explanation(key) for key in header}
    cells = [list(map(row.get, header)) for row in rows]
    return Output("Jobs", header, cells, notes=notes, choices=_CHOICES)


def _job_rows(instance: Instance, job: Job, shared: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A row for each stage, each followed by rows for what differs by run.

    Values of the job, the stage and the instance are repeated, so that no row is needed by others.
    """
    given = given_fields(job)
    grids = {key: getattr(job, key) for key in owned_by("grid") if key in given}
    by_run = {key: grids.pop(key) for key in list(grids) if is_by_run(grids[key])}
    own = {key: given[key] for key in owned_by("job") if key in given}
    retail_by_run = own.pop(RETAIL_RATE) if isinstance(own.get(RETAIL_RATE), list) else None
    single = [key for key, grid in grids.items() if not isinstance(grid, tuple)]
    own["one_number"] = " ".join(single) or None
    for index, stage in enumerate(instance.stages):
        place = {"job": job.name, "stage": stage.name}
        yield {
            **place,
            **shared,
            **own,
            **{key: row_value(grid, index) for key, grid in grids.items()},
            "transport": stage.transport,
            "transport_time": stage.transport_time,
            "divisible": stage.divisible or None,
        }
        for run in range(job.runs or instance.runs) if by_run or retail_by_run else ():
            row = {key: grid[run][index] for key, grid in by_run.items()}
            if retail_by_run and index == 0:
                row[RETAIL_RATE] = retail_by_run[run]
            if row:
                yield place | {"run": run + 1} | row
