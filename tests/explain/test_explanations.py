"""Reasons, loads, lists and the note on forced runs say what is so."""

import re
from dataclasses import replace

import pytest

import sscsync
from conftest import EXAMPLES
from dated import MONDAY, STORED, STORED_WARNINGS, export, in_order, job, one_stage
from sscsync import InfeasibleError, Instance, Job, Plan, Stage
from sscsync._explain import lists
from sscsync._explain.forced_runs import fewer_runs
from sscsync._explain.lateness import late_orders, reasons
from sscsync._explain.loads import bottleneck, stage_loads
from sscsync._explain.opening import Opening, departures
from sscsync._explain.remarks import remarks
from sscsync._explain.times import moment


def evaluated(stages, jobs, **keys):
    instance = Instance(stages, jobs, **keys)
    return sscsync.evaluate(instance, in_order(instance))


@pytest.mark.parametrize("full", [0, 1, 2])
def test_the_full_stage_is_named_wherever_it_stands(full):
    hours = [10 if stage == full else 1 for stage in range(3)]
    jobs = [job(f"J{n}", hours, due=12 if n == 9 else None) for n in range(10)]
    evaluation = evaluated([Stage(name) for name in "ABC"], jobs)
    assert reasons(evaluation) == {
        "J9": f"{'ABC'[full]} is full: other orders take 100% of the open time there from "
        f"time {full} until its turn, time {90 + full}. Alone, it would be on time."
    }
    assert bottleneck(stage_loads(evaluation)).stage == "ABC"[full]


def test_a_missed_sailing_is_named_with_how_near_it_was():
    port = Stage("Port", departures=["Mon 10:00"], transport_time=24)
    evaluation = evaluated([port], [job("A", 8), job("B", 5, due="2027-03-03")], **MONDAY)
    assert (
        "It misses the Mon 1 Mar 10:00 departure from Port by 3 hours, "
        "and takes the one of Mon 8 Mar 10:00."
    ) in reasons(evaluation)["B"]


def test_a_sailing_is_not_blamed_if_the_goods_would_only_have_queued():
    stages = [Stage("Port", departures=[2, 20, 40]), Stage("Plant")]
    evaluation = evaluated(stages, [job("A", [1, 50]), job("B", [1, 1], due=10)])
    assert [trip.departure for trip in evaluation.trips if trip.stage == "Port"] == [2, 40]
    assert reasons(evaluation)["B"].startswith("Plant is full")
    assert "departure" not in reasons(evaluation)["B"]


@pytest.mark.parametrize(
    ("stage", "keys", "reason"),
    [
        ({}, {"due": 3}, "Even alone it would be 2 late."),
        (
            {},
            {"due": 6, "release": 4},
            "Even alone it would be 3 late. It is not released until time 4.",
        ),
        (
            {"departures": [4, 9]},
            {"due": 6},
            "Even alone it would be 3 late. "
            "The first departure from A that could take it all is time 9.",
        ),
        (
            {"departures": [4]},
            {},
            "It misses the last departure from A (time 4), and would do so even alone.",
        ),
    ],
)
def test_what_no_sequence_can_mend_is_said(stage, keys, reason):
    evaluation = evaluated([Stage("A", **stage)], [job("J", 5, **keys)])
    assert reasons(evaluation) == {"J": reason}


@pytest.mark.filterwarnings(STORED_WARNINGS)
def test_reasons_loads_and_lists_agree_with_plain_evaluations():
    seen = set()
    for case in STORED:
        instance, plan = Instance.from_dict(case["instance"]), Plan.from_dict(case["plan"])
        evaluation = sscsync.evaluate(instance, plan)
        why = reasons(evaluation)
        for row in late_orders(evaluation):
            only = replace(instance, jobs=[each for each in instance.jobs if each.name == row.job])
            alone = sscsync.evaluate(only, Plan([row.job], {row.job: plan.lots[row.job]}))
            is_hopeless = alone.delivery_table[0].lateness > 0
            assert why[row.job]
            assert bool(re.search("Even alone|due before", why[row.job])) == is_hopeless
            assert not re.search(r"by (-|0\b(?!\.))", why[row.job])
            seen.add(is_hopeless)
        assert all(0 <= load.share <= 1 + 1e-9 for load in stage_loads(evaluation))
        cargoes = [each for rows in lists.shipping_lists(evaluation).values() for each in rows]
        assert sum(c.vehicles or 0 for c in cargoes) == sum(t.vehicles for t in evaluation.trips)
        for runs in lists.work_lists(evaluation).values():
            assert [run.start for run in runs] == pytest.approx(sorted(run.start for run in runs))
        arrivals = {
            name: arrival for (name, _), (_, arrival) in lists.run_spans(evaluation).items()
        }
        assert arrivals == pytest.approx(dict(evaluation.deliveries))
    assert seen == {True, False}


def test_a_load_counts_open_time_on_lines_that_are_free():
    stage = Stage("A", shifts=["daily 00:00-10:00"], lines=2, free_from=[0, 24])
    (load,) = stage_loads(evaluated([stage], [job("J", 12, setup_time=2)], **MONDAY))
    assert load == ("A", 2, 12, 14 + 4)


def test_the_calendar_goes_on_past_the_weeks_that_are_written_out():
    instance = one_stage({"shifts": ["Mon 08:00-10:00"], "departures": ["Tue 00:00"]}, **MONDAY)
    opening = Opening(instance, "A", 168 * 100)
    assert opening.elapsed([9, 168 * 99 + 9, 168 * 100]).tolist() == [1, 199, 200]
    assert opening.closed(168 * 50, 168 * 50 + 20) == [(8400, 8408), (8410, 8420)]
    assert departures(instance, "A", 168 * 100) == [24 + 168 * week for week in range(100)]


@pytest.mark.parametrize(
    ("time", "keys", "text"),
    [
        (1.4999999999, {}, "Mon 1 Mar 01:30"),
        (0, {"stage": "Seoul"}, "Mon 1 Mar 08:00 Seoul"),
        (24, {"is_end": True}, "Mon 1 Mar 24:00"),
        (24 * 30, {}, "Wed 31 Mar 01:00"),  # Summer time has begun.
        (24 * 306, {}, "Sat 1 Jan 2028 00:00"),
        (1e12, {}, "1,000,000,000,000"),
    ],
)
def test_moments_read_as_dates_on_the_right_clock(time, keys, text):
    assert moment(export(), time, **keys) == text


@pytest.mark.parametrize(
    ("goal", "said"),
    [
        ({"deadline": 8}, "B is full: this plan's setups and runs take 10 there, and it has 8"),
        ({"deadline": 10.5}, "B is full: other orders take 100%"),
        ({"objective": "lead_time", "budget": 5}, "7 over the budget. It pays most for processing"),
    ],
)
def test_a_missed_limit_is_explained(goal, said):
    jobs = [job(name, [1, 5], processing_cost_rate=1) for name in "JK"]
    with pytest.raises(InfeasibleError) as stop:
        sscsync.solve(Instance([Stage("A"), Stage("B")], jobs, model="physical"), **goal)
    (text,) = remarks(stop.value.result.evaluation, stop.value.result).values()
    assert said in text


def test_the_saving_from_fewer_runs_is_that_of_a_real_plan():
    instance = sscsync.read(EXAMPLES / "bicycles.json")
    result = sscsync.solve(instance, max_iterations=20)
    fewer = fewer_runs(result)
    true = sscsync.reference.evaluate(replace(instance, min_runs=1), fewer.plan)
    assert (fewer.cost, fewer.lead_time) == pytest.approx((true.cost, true.lead_time))
    saving = f"8 jobs in fewer runs would save {result.cost - true.cost:,.2f} (11."
    assert saving in remarks(result.evaluation, result)["Runs"]


@pytest.mark.parametrize(
    ("keys", "options", "is_said"),
    [
        ({}, {}, True),
        ({"min_runs": 1}, {}, False),
        ({"max_lot": 5}, {}, False),
        ({"transport_fixed_cost": 0}, {}, False),
        ({"due": 15}, {}, False),
        ({}, {"deadline": 15}, False),
        ({}, {"objective": "lead_time"}, False),
        ({}, {"pin_lots": {"J": [5, 5]}}, False),
    ],
)
def test_fewer_runs_are_offered_only_if_they_are_allowed_and_pay(keys, options, is_said):
    """Two runs of 5 end at 15, and one of 10 at 20."""
    only = Job("J", **{"demand": 10, "processing_time": 1, "transport_fixed_cost": 9} | keys)
    instance = Instance([Stage("A"), Stage("B")], [only], runs=2, model="physical")
    result = sscsync.solve(instance, **options)
    assert ("Runs" in remarks(result.evaluation, result)) == is_said


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_splitting_lots_pays_in_the_order_book_of_the_readme(seed):
    instance = sscsync.read(EXAMPLES / "orders.json")
    unsplit = sscsync.solve(replace(instance, runs=1))
    split = sscsync.solve(instance, seed=seed)
    assert unsplit.status == "optimal"
    assert split.cost < 0.95 * unsplit.cost
    assert {len(lots) for lots in split.plan.lots.values()} == {1, 2}


def test_the_limit_that_an_error_offers_is_short_and_can_be_met():
    instance = one_stage(first_job={"processing_cost_rate": 93_535.48104})
    with pytest.raises(InfeasibleError, match=r"cost 93535\.48 and .* budget to 93535\.49\.$"):
        sscsync.solve(instance, objective="lead_time", budget=1)
    assert sscsync.solve(instance, objective="lead_time", budget=93_535.49).status == "optimal"
