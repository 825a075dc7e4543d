"""A whole planning problem: the chain and its jobs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from sscsync import _values
from sscsync._errors import InputError, relocated, show, warn
from sscsync._grid import as_row
from sscsync._instance_checks import check_changeovers, check_members, job_lot_space
from sscsync._job import Job
from sscsync._limits import MAX_JOBS, MAX_RUNS, MAX_STAGES, check_size
from sscsync._lot_space import LotSpace
from sscsync._records import FORMAT, field_names, given_fields, settle
from sscsync._stage import Stage

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from sscsync._core import Chain

Model = Literal["paper", "physical"]
MODELS: tuple[Model, ...] = ("paper", "physical")


@dataclass(frozen=True, repr=False)
class Instance:
    """A chain of stages and the jobs that pass through it. It is checked when it is made.

    Attributes:
        runs: How many runs each job is made in, unless the job says otherwise.
        min_runs: Lets the solver pick from this many runs up to a job's `runs`.
        model: "paper" for the published equations, "physical" for figures read off a timetable.
    """

    stages: Sequence[Stage]
    jobs: Sequence[Job]
    _: KW_ONLY
    runs: int = 1
    min_runs: int | None = None
    model: Model = "paper"
    name: str = ""

    if TYPE_CHECKING:

        @property
        def _lot_spaces(self) -> tuple[LotSpace, ...]: ...

    def __post_init__(self) -> None:
        settle(
            self,
            stages=check_members(self.stages, Stage, MAX_STAGES),
            jobs=check_members(self.jobs, Job, MAX_JOBS),
            runs=_values.whole(self.runs, "runs", most=MAX_RUNS),
            model=_values.choice(self.model, "model", MODELS),
            name=_values.text(self.name, "name", may_be_blank=True),
        )
        if self.min_runs is not None:
            settle(self, min_runs=_values.whole(self.min_runs, "min_runs", most=MAX_RUNS))
        total_runs = sum(job.runs or self.runs for job in self.jobs)
        check_size(jobs=len(self.jobs), stages=len(self.stages), total_runs=total_runs)
        if self.stages[-1].divisible:
            raise InputError(
                "true is not allowed at the last stage, as lots are counted in its units. "
                "Leave it out, and count in a smaller unit if need be.",
                stage=self.stages[-1].name,
                field="divisible",
            )
        settle(self, _lot_spaces=tuple(job_lot_space(self, job) for job in self.jobs))
        check_changeovers(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Instance:
        """Reads the `sscsync/1` format. A job with no demand is left out, with a warning."""
        check_format(_values.mapping(data, "instance").get("format"))
        given = _values.record(data, "instance", ("format", *field_names(cls)), ("stages", "jobs"))
        given.pop("format", None)
        stage_entries = _values.items(given.pop("stages"), "stages", most=MAX_STAGES)
        job_entries = _values.items(given.pop("jobs"), "jobs", most=MAX_JOBS)
        stages = [_stage_from(entry, f"S{n}") for n, entry in enumerate(stage_entries, 1)]
        _check_size_early(job_entries, len(stages), given.get("runs", 1))
        jobs = [_job_from(entry, f"J{n}", stages) for n, entry in enumerate(job_entries, 1)]
        return cls(stages, [job for job in jobs if job is not None], **given)

    @classmethod
    def from_arrays(
        cls,
        processing_time: ArrayLike,
        *,
        demand: ArrayLike = 1,
        processing_cost_rate: ArrayLike = 0,
        holding_cost_rate: ArrayLike = 0,
        setup_time: ArrayLike = 0,
        setup_cost_rate: ArrayLike = 0,
        transport_unit_cost: ArrayLike = 0,
        transport_fixed_cost: ArrayLike = 0,
        sales_rate: ArrayLike | None = None,
        retail_holding_cost_rate: ArrayLike = 0,
        stages: Sequence[Stage] | None = None,
        job_names: Sequence[str] | None = None,
        runs: int | None = None,
        min_runs: int | None = None,
        model: Model = "paper",
        name: str = "",
    ) -> Instance:
        """Builds an instance from arrays whose first axis is the job.

        `processing_time` has the shape (jobs, stages) or (jobs, runs, stages). Every other array
        is one number for all jobs, or has one entry for each job, shaped as `Job` takes it.
        `runs` follows the arrays that are given by run, and is 1 if there are none.
        """
        from sscsync._arrays import members_from_arrays

        arrays = {
            "processing_time": processing_time,
            "demand": demand,
            "processing_cost_rate": processing_cost_rate,
            "holding_cost_rate": holding_cost_rate,
            "setup_time": setup_time,
            "setup_cost_rate": setup_cost_rate,
            "transport_unit_cost": transport_unit_cost,
            "transport_fixed_cost": transport_fixed_cost,
            "sales_rate": sales_rate,
            "retail_holding_cost_rate": retail_holding_cost_rate,
        }
        stages, entries, runs = members_from_arrays(arrays, stages, job_names, runs)
        jobs = [job for entry in entries if (job := _job_from(entry, "", stages))]
        return cls(stages, jobs, runs=runs, min_runs=min_runs, model=model, name=name)

    def to_dict(self) -> dict[str, Any]:
        """The instance in the `sscsync/1` format, ready for `json.dump`."""
        return {
            "format": FORMAT,
            **({"name": self.name} if self.name else {}),
            "model": self.model,
            "runs": self.runs,
            **({} if self.min_runs is None else {"min_runs": self.min_runs}),
            "stages": [given_fields(stage) for stage in self.stages],
            "jobs": [given_fields(job) for job in self.jobs],
        }

    @cached_property
    def _job_numbers(self) -> dict[str, int]:
        return {job.name: number for number, job in enumerate(self.jobs)}

    @cached_property
    def _chain(self) -> Chain:
        from sscsync._native import compile_chain

        return compile_chain(self)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_chain"}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        size = f"{len(self.jobs)} jobs x {len(self.stages)} stages x {self.runs} runs"
        return f"<Instance{name}: {size}, {self.model} model>"


def check_instance(instance: object) -> None:
    """Refuses an `instance` argument that is something else."""
    remedy = "Make one with sscsync.read(path) or Instance.from_dict(data)."
    _values.instance_of(instance, Instance, "instance", remedy)


def check_format(version: object) -> None:
    """Refuses the `format` of a file that this release cannot read."""
    if version is not None and not (isinstance(version, str) and version == FORMAT):
        raise InputError(
            f"{show(version)} is not {FORMAT!r}. If a later sscsync saved this, upgrade sscsync.",
            field="format",
        )


def _check_size_early(job_entries: Sequence[Any], stages: int, runs: object) -> None:
    """Refuses too large an instance before its grids are copied. Other faults are found later."""
    asked = [entry.get("runs") or runs for entry in job_entries if isinstance(entry, dict)]
    total_runs = sum(n for n in asked if isinstance(n, int) and n <= MAX_RUNS)
    check_size(jobs=len(job_entries), stages=stages, total_runs=total_runs)


def _named(entry: object, default_name: str) -> str:
    name = entry.get("name") if isinstance(entry, Mapping) else None
    return name if isinstance(name, str) else default_name


def _stage_from(entry: object, default_name: str) -> Stage:
    with _values.located(stage=_named(entry, default_name)):
        given = _values.record(entry, "stage", field_names(Stage))
        return Stage(given.pop("name", default_name), **given)


def _job_from(entry: object, default_name: str, stages: Sequence[Stage]) -> Job | None:
    name = _named(entry, default_name)
    try:
        given = _values.record(entry, "job", _JOB_KEYS, ("demand",))
        demand = as_row(given["demand"], "demand", "stage")
        if set(demand if isinstance(demand, tuple) else [demand]) == {0}:
            warn(f"job {show(name)} has no demand and is left out.")
            return None
        given = _values.record(given, "job", _JOB_KEYS, ("processing_time",))
        return Job(given.pop("name", default_name), **given)
    except InputError as error:
        stage = error.stage
        if isinstance(stage, int) and stage <= len(stages):
            stage = stages[stage - 1].name
        raise relocated(error, job=name, stage=stage) from None


_JOB_KEYS = field_names(Job)
