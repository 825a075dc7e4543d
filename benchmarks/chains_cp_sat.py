"""Lots and sequence together as a CP-SAT model, for whole-number data without planning rules.

The sequence is a circuit. Convex costs are written as their secants, and each stage's profiles are
summed over the circuit, so that the linear relaxation knows of both.
"""

import math
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

import sscsync

Expression = Any


class JobModel:
    """One job's lots, with its cost, own time and profiles as expressions in them."""

    def __init__(self, model: cp_model.CpModel, instance: sscsync.Instance, job: sscsync.Job):
        self.model, self.instance, self.job = model, instance, job
        self.is_paper = instance.model == "paper"
        demand = np.broadcast_to(job.demand, len(instance.stages))
        self.batches = math.gcd(*demand.tolist())
        self.units = demand // self.batches
        self.time = self.grid("processing_time") * self.units
        self.holding = self.grid("holding_cost_rate") * self.units
        self.setup = self.grid("setup_time")
        self.links = [stage.transport_time for stage in instance.stages]
        self.horizon = horizon(instance)
        self.lots = [model.new_int_var(1, self.batches, "") for _ in range(instance.runs)]
        model.add(sum(self.lots) == self.batches)
        self.cost: Expression = sum(self.run_cost(run) for run in range(instance.runs))
        self.own_time: Expression = 0
        self.entry: dict[int, Expression] = {}
        self.exit: dict[int, Expression] = {}
        self.gap_rates: list[Expression] = []
        tail: Expression = 0
        for segment in reversed(segments(instance)):
            tail = self.add_segment(segment, tail)

    def grid(self, field: str) -> np.ndarray:
        shape = (self.instance.runs, len(self.instance.stages))
        return np.broadcast_to(getattr(self.job, field), shape)

    def is_bulk(self, stage: int) -> bool:
        return self.instance.stages[stage].transport == "bulk"

    def variable(self, expression: Expression, most: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(0, int(most), "")
        self.model.add(variable == expression)
        return variable

    def maximum(self, expressions: list[Expression], most: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(0, int(most), "")
        self.model.add_max_equality(variable, expressions)
        return variable

    def product(self, rate: Expression, wait: Expression, scale: int = 1) -> cp_model.IntVar:
        most_rate = int(max(self.holding.max(), self.units[-1])) * self.batches
        factors = [self.variable(rate, most_rate), self.variable(wait, self.horizon * scale)]
        product = self.model.new_int_var(0, most_rate * self.horizon * scale, "")
        self.model.add_multiplication_equality(product, factors)
        return product

    def run_cost(self, run: int) -> Expression:
        lot, time = self.lots[run], self.time[run]
        square = self.model.new_int_var(1, self.batches**2, "")
        for size in range(1, self.batches):
            self.model.add(square >= (2 * size + 1) * lot - size * (size + 1))
        rates = self.grid("holding_cost_rate")[run]
        inputs = (rates[1:] if self.is_paper else rates[:-1]) * self.units[:-1]
        curvature = (self.holding[run] @ time + inputs @ time[1:]) / 2
        curvature += self.retail_rate(run) * self.units[-1] ** 2 / (2 * self.job.sales_rate)
        slope = time @ self.grid("processing_cost_rate")[run]
        slope += self.units @ self.grid("transport_unit_cost")[run]
        fixed = self.setup[run] @ self.grid("setup_cost_rate")[run]
        for stage, cost in enumerate(self.grid("transport_fixed_cost")[run]):
            if self.is_paper or not self.is_bulk(stage) or run == len(self.lots) - 1:
                fixed += cost
        return float(curvature) * square + int(slope) * lot + int(fixed)

    def retail_rate(self, run: int) -> float:
        return float(np.broadcast_to(self.job.retail_holding_cost_rate, len(self.lots))[run])

    def rest(self, run: int, stages: range) -> Expression:
        """A run's processing and frequent transport over `stages`."""
        transport = sum(self.links[stage] for stage in stages if not self.is_bulk(stage))
        return int(self.time[run, stages.start : stages.stop].sum()) * self.lots[run] + transport

    def entry_at(self, run: int, stage: int, segment: range) -> Expression:
        return int(self.setup[run, stage]) + self.rest(run, range(stage, segment.stop))

    def exit_at(self, run: int, stage: int, segment: range) -> Expression:
        link = 0 if self.is_paper or self.is_bulk(stage) else self.links[stage]
        return -self.rest(run, range(stage + 1, segment.stop)) - link

    def add_segment(self, segment: range, tail: Expression) -> Expression:
        """Adds the segment's profiles and waits. `tail` is the physical time after it."""
        runs, first, last = range(len(self.lots)), segment[0], segment[-1]
        gaps = [
            self.maximum(
                [self.exit_at(a, m, segment) + self.entry_at(b, m, segment) for m in segment],
                self.horizon,
            )
            for a, b in pairwise(runs)
        ]
        ends = [0, *accumulate(gaps)]
        inputs = [
            int(self.holding[run, first if self.is_paper else first - 1]) * self.lots[run]
            for run in runs
        ]
        for run in runs[1:]:
            if self.is_bulk(last):
                rate = int(self.holding[run - 1, last]) * self.lots[run - 1]
                self.cost += self.product(rate, ends[-1] - ends[run - 1])
            if first > 0:
                shift = 0 if self.is_paper else self.rest(0, segment) - self.rest(run, segment)
                self.cost += self.product(inputs[run], ends[run] + shift)
        self.gap_rates.insert(0, sum(inputs) if first > 0 and self.is_paper else None)
        if self.is_paper:
            self.own_time += ends[-1]
            head = tail = 0
        else:
            if last == len(self.links) - 1:
                self.add_retail_queue([0] * len(gaps) if self.is_bulk(last) else gaps)
            tail += self.links[last] if self.is_bulk(last) else 0
            head = tail + ends[-1]
        for stage in segment:
            self.entry[stage] = self.entry_at(0, stage, segment) + head
            self.exit[stage] = self.exit_at(runs[-1], stage, segment) - tail
        return head + self.rest(0, segment)

    def add_retail_queue(self, gaps: list[Expression]) -> None:
        sales, units = int(self.job.sales_rate), int(self.units[-1])
        unsold: Expression = 0
        for run, gap in enumerate(gaps, 1):
            unsold += units * self.lots[run - 1] - sales * gap
            unsold = self.maximum([unsold, 0], units * self.batches)
            waiting = self.product(units * self.lots[run], unsold, sales)
            self.cost += self.retail_rate(run) / sales * waiting


def segments(instance: sscsync.Instance) -> list[range]:
    ends = [n for n, stage in enumerate(instance.stages[:-1], 1) if stage.transport == "bulk"]
    return [range(*pair) for pair in pairwise([0, *ends, len(instance.stages)])]


def horizon(instance: sscsync.Instance) -> int:
    """More than any one job takes."""
    links = sum(stage.transport_time for stage in instance.stages)
    cells = len(instance.stages) * instance.runs
    return max(
        int(np.sum(np.max(job.processing_time) * np.array(job.demand)))
        + int(cells * np.max(job.setup_time) + links * (instance.runs + 1))
        for job in instance.jobs
    )


def solve(
    instance: sscsync.Instance, objective: str, time_value: float, seconds: float
) -> tuple[sscsync.Plan | None, bool]:
    """CP-SAT's best plan, and whether it proved its objective. Tie-breaks are left out."""
    model = cp_model.CpModel()
    jobs = [JobModel(model, instance, job) for job in instance.jobs]
    nodes, stages, most = range(len(jobs) + 1), range(len(instance.stages)), horizon(instance)
    follows = {(i, j): model.new_bool_var("") for i in nodes for j in nodes if i != j}
    model.add_circuit([(i, j, literal) for (i, j), literal in follows.items()])
    exits = [[0 for _ in stages]] + [
        [-job.variable(-job.exit[stage], most) for stage in stages] for job in jobs
    ]
    before = [[model.new_int_var(-most, 0, "") for _ in stages] for _ in nodes]
    for stage in stages:
        model.add(sum(row[stage] for row in before) == sum(row[stage] for row in exits))
        for (i, j), literal in follows.items():
            model.add(before[j][stage] == exits[i][stage]).only_enforce_if(literal)

    is_paper = instance.model == "paper"
    cost = sum(job.cost for job in jobs)
    lead_time = sum(job.own_time for job in jobs)
    lead_time += sum(
        s.transport_time for s in instance.stages if is_paper and s.transport == "bulk"
    )
    for job, previous in zip(jobs, before[1:], strict=True):
        for group, rate in zip(
            segments(instance) if is_paper else [stages], job.gap_rates, strict=False
        ):
            gap = job.maximum([previous[stage] + job.entry[stage] for stage in group], most)
            lead_time += gap
            cost += 0 if rate is None else job.product(rate, gap)
    model.minimize(cost + time_value * lead_time if objective == "cost" else lead_time)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 2
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    successor = {i: j for (i, j), literal in follows.items() if solver.value(literal)}
    order = [successor[0]]
    while len(order) < len(jobs):
        order.append(successor[order[-1]])
    lots = {job.job.name: [solver.value(lot) * job.units[-1] for lot in job.lots] for job in jobs}
    plan = sscsync.Plan([instance.jobs[node - 1].name for node in order], lots)
    if solver.value(lead_time) != sscsync.evaluate(instance, plan).lead_time:
        raise AssertionError("the CP-SAT model and the evaluator disagree")
    return plan, status == cp_model.OPTIMAL
