"""Bounds and proofs where a job has too many splits to list."""

import dataclasses
from pathlib import Path

import pytest

import sscsync

BICYCLES = Path(__file__).parents[1] / "data" / "bicycles.json"


@pytest.mark.parametrize(
    ("model", "goal", "gap"),
    [
        ("physical", {"objective": "lead_time"}, 0.1),
        ("paper", {"objective": "lead_time"}, 0.1),
        ("physical", {"time_value": 200}, 0.03),
    ],
)
def test_a_chain_with_a_bulk_link_gets_a_close_bound(model, goal, gap):
    instance = sscsync.generate(jobs=20, stages=5, runs=5, bulk=[3], model=model)
    result = sscsync.solve(instance, **goal)
    assert 0 < result.gap < gap


def test_the_least_cost_is_proved_with_waits_six_runs_and_a_large_demand():
    drawn = sscsync.generate(jobs=3, stages=5, runs=6, bulk=[3], model="physical")
    jobs = [dataclasses.replace(job, demand=3000) for job in drawn.jobs]
    assert sscsync.solve(dataclasses.replace(drawn, jobs=jobs)).status == "optimal"


@pytest.mark.parametrize(
    ("goal", "cost", "lead_time"),
    [
        ({"time_value": 100}, 93_950.773424, 581.34),
        ({"objective": "lead_time"}, 94_110.188399, 580.09),
        ({"deadline": 590}, 93_705.184738, 590),
    ],
)
def test_eight_jobs_with_a_sea_leg_are_proved_under_each_goal(goal, cost, lead_time):
    instance = sscsync.read(BICYCLES)
    result = sscsync.solve(instance, **goal)
    checked = sscsync.reference.evaluate(instance, result.plan)
    assert result.status == "optimal"
    assert (checked.cost, checked.lead_time) == pytest.approx((cost, lead_time), rel=1e-10)
