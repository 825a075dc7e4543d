"""The physical model: every figure comes from a timetable."""

from collections.abc import Iterator, Sequence

from sscsync.reference._runs import Chain, Charge, Run, Times, shared_charges


def own_timetable(chain: Chain, runs: Sequence[Run]) -> Times:
    """When a job's runs start, on a clock that shows 0 as its first run starts."""
    start: Times = [[] for _ in runs]
    arrival = 0.0
    for segment in chain.segments:
        for k, run in enumerate(runs):
            # No waiting: the time of entering the segment fixes every start in it.
            delay = {segment[0]: 0.0}
            for m in segment[1:]:
                delay[m] = delay[m - 1] + run.t[m - 1] + chain.tau[m - 1]
            enters = arrival
            if k > 0:
                enters = max(
                    start[k - 1][m] + runs[k - 1].t[m] + run.setup(m) - delay[m] for m in segment
                )
            start[k] += [enters + delay[m] for m in segment]
        last = segment[-1]
        arrival = start[-1][last] + runs[-1].t[last] + chain.tau[last]
    return start


def start_times(chain: Chain, jobs: Sequence[Sequence[Run]]) -> list[Times]:
    """When each run starts. A job moves as a whole, to the earliest time its setups allow."""
    starts = []
    free = [0.0 for _ in chain.stages]
    for runs in jobs:
        own = own_timetable(chain, runs)
        shift = max(free[m] + runs[0].setup(m) - own[0][m] for m in chain.stages)
        starts.append([[time + shift for time in row] for row in own])
        free = [starts[-1][-1][m] + runs[-1].t[m] for m in chain.stages]
    return starts


def job_charges(chain: Chain, runs: Sequence[Run], start: Times) -> Iterator[Charge]:
    """What a job pays when its runs start at these times."""
    sold_out = 0.0
    for k, run in enumerate(runs):
        yield from shared_charges(chain, run)
        arrival = 0.0
        for m in chain.stages:
            if m > 0:
                input_rate = run.h[m - 1] * run.y[m - 1]
                yield m, "holding", input_rate * run.t[m] / 2
                if chain.bulk[m - 1]:
                    yield m, "waiting", input_rate * (start[k][m] - arrival)
            end = start[k][m] + run.t[m]
            departure = start[-1][m] + runs[-1].t[m] if chain.bulk[m] else end
            yield m, "waiting", run.h[m] * run.y[m] * (departure - end)
            if not chain.bulk[m] or k == len(runs) - 1:
                yield m, "transport", run.utfc[m]
            arrival = departure + chain.tau[m]
        if run.cd is not None:
            on_sale = max(arrival, sold_out)
            yield chain.stages[-1], "retail", run.retail_h * run.y[-1] * (on_sale - arrival)
            sold_out = on_sale + run.y[-1] / run.cd


def charges(chain: Chain, jobs: Sequence[Sequence[Run]]) -> Iterator[Iterator[Charge]]:
    """What each job of a sequence pays. Waits are the same on the job's own clock."""
    for runs in jobs:
        yield job_charges(chain, runs, own_timetable(chain, runs))


def lead_time(chain: Chain, jobs: Sequence[Sequence[Run]]) -> float:
    """When the last run reaches the retailer."""
    return start_times(chain, jobs)[-1][-1][-1] + jobs[-1][-1].t[-1] + chain.tau[-1]


def added_time(chain: Chain, previous: Sequence[Run] | None, runs: Sequence[Run]) -> float:
    """How much later a job reaches the retailer than the one before it."""
    if previous is None:
        return lead_time(chain, [runs])
    return lead_time(chain, [previous, runs]) - lead_time(chain, [previous])


def closing_time(chain: Chain) -> float:
    """The part of the lead time that belongs to no job."""
    return 0.0
