"""An instance from a table with a row for each job and stage."""

from typing import Any

from sscsync._errors import InputError, relocated, show, warn
from sscsync._io.draft import Draft
from sscsync._io.tables.columns import COLUMNS, owned_by
from sscsync._io.tables.job_rows import JobRows, Rows, missing_stage
from sscsync._io.tables.table import Table
from sscsync._io.tables.units import warn_of_mixed_units
from sscsync._limits import check_size

REQUIRED = ("job", "stage", "demand", "processing_time")
_SHARED_WITH_INSTANCE = ("runs", "min_runs")


def read_draft(table: Table) -> Draft:
    """The instance in `table`, without changeovers."""
    table.choose_columns(COLUMNS, REQUIRED)
    warn_of_mixed_units(table)
    table.drop_units_and_totals("stage")
    values = table.read({key: column.kind for key, column in COLUMNS.items()})
    rows = _rows_by_job(table, values)
    stage_names = dict.fromkeys(name for name in values["stage"] if name is not None)
    stages: dict[str, dict[str, Any]] = {name: {"name": name} for name in stage_names}
    jobs: dict[str, dict[str, Any]] = {name: {"name": name} for name in rows}
    data: dict[str, Any] = {"stages": list(stages.values()), "jobs": list(jobs.values())}
    for key in owned_by("instance"):
        for index in table.agreed(key, values[key], [None] * len(table)).values():
            data[key.removeprefix("default_")] = values[key][index]
    for owner, members in (("stage", stages), ("job", jobs)):
        for key in owned_by("stage" if owner == "stage" else "job"):
            if key != "retail_holding_cost_rate":
                for name, index in table.agreed(key, values[key], values[owner]).items():
                    members[name][key] = values[key][index]

    views = [JobRows(table, values, name, rows[name], list(stages)) for name in rows]
    idle = {view.name for view in views if view.is_idle()}
    views = [view for view in views if view.name not in idle]
    for key in _SHARED_WITH_INSTANCE:
        if f"default_{key}" not in table.columns:
            _lift_to_instance(key, values[key], data, jobs, views)
    for view in views:
        if "runs" not in data and view.last_run:
            jobs[view.name].setdefault("runs", view.last_run)
        if (stage := view.first_missing_stage()) is not None:
            raise missing_stage(view, stage)
    runs = {view.name: jobs[view.name].get("runs", data.get("runs", 1)) for view in views}
    try:
        check_size(jobs=len(jobs), stages=len(stages), total_runs=sum(runs.values()))
    except InputError as error:
        raise relocated(error, source=table.sheet.source) from None

    demand_typed_once = all(view.stages_with_demand() == 1 for view in views)
    for view in views:
        jobs[view.name] |= view.numbers(runs[view.name], demand_typed_once=demand_typed_once)
    for name, job in jobs.items():
        _restore_single_numbers(job)
        if name in idle:
            job["demand"] = 0
    return Draft(data, lambda error: _locate(table, values, error))


def _rows_by_job(table: Table, values: dict[str, list[Any]]) -> dict[str, Rows]:
    """Each job's rows. A blank job is the one above; so is a blank stage in a row for one run."""
    rows: dict[str, Rows] = {}
    titles: dict[str, int] = {}
    job = stage = None
    jobs, stages = values["job"], values["stage"]
    for index, run in enumerate(values["run"]):
        if jobs[index] not in (None, job):
            job, stage = jobs[index], None
        if stages[index] is None and table.is_lone(index):
            if jobs[index] is not None:
                titles.setdefault(jobs[index], index)
                jobs[index] = None
                continue
            if all(values[key][index] is None for key in COLUMNS):
                continue
        stage = stages[index] or (stage if run else None)
        if job is None or stage is None:
            key = "job" if job is None else "stage"
            raise table.fault(index, key, f"the cell is blank. Name the {key}, or delete the row.")
        jobs[index], stages[index] = job, stage
        if (first := rows.setdefault(job, {}).setdefault((stage, run), index)) != index:
            raise table.fault(
                index,
                "stage",
                f"job {show(job)} is also at {show(stage)} in cell "
                f"{table.cell_name(first, 'stage')}. Keep one row, or number them in a run column.",
            )
    for title in [title for title in titles if title not in rows][:10]:
        warn(f"{table.place(titles[title], 'job')}: {show(title)} has no data, so it is ignored.")
    return rows


def _lift_to_instance(
    key: str,
    column: list[Any],
    data: dict[str, Any],
    jobs: dict[str, dict[str, Any]],
    views: list[JobRows],
) -> None:
    """A value that all jobs share, or that only the first row has, is the instance's."""
    typed = [value for value in column if value is not None]
    blank = [view for view in views if key not in jobs[view.name]]
    is_typed_once = len(typed) == 1 and (key == "runs" or column[0] is not None)
    if is_typed_once or (len(set(typed)) == 1 and not blank):
        data[key] = typed[0]
        for job in jobs.values():
            job.pop(key, None)
    elif typed and key == "runs":
        for view in blank:
            if not view.last_run:
                problem = "the cell is blank, but other jobs have runs. Give this job's too."
                raise view.table.fault(view.first_row, key, problem)


def _restore_single_numbers(job: dict[str, Any]) -> None:
    for key in set(job.pop("one_number", "").split()):
        by_stage = job.get(key)
        if isinstance(by_stage, list) and by_stage.count(by_stage[0]) == len(by_stage):
            job[key] = by_stage if isinstance(by_stage[0], list) else by_stage[0]


def _locate(table: Table, values: dict[str, list[Any]], error: InputError) -> str:
    """The cell that fits most of what `error` names."""
    key = error.field if error.field in table.columns else None
    wanted = {"job": error.job, "stage": error.stage, "run": error.run}
    if key is None and not any(wanted.values()):
        return table.sheet.source

    def fit(index: int) -> tuple[bool, ...]:
        job, stage, run = (part in (None, values[name][index]) for name, part in wanted.items())
        return job, stage, key is not None and values[key][index] is not None, run

    return table.place(max(range(len(table)), key=fit), key)
