"""The paper model. Numbers in brackets are those of Jung and Lee's equations."""

from collections.abc import Iterator, Sequence

from sscsync.reference._runs import Chain, Charge, Run, Times, shared_charges

Gaps = list[list[float]]  # By segment, then by run: the gap into that run.


def passage(chain: Chain, run: Run, first: int, last: int) -> float:
    """The sum of t + tg over the stages from `first` to `last`."""
    return sum([run.t[m] + chain.tg[m] for m in range(first, last + 1)])


def gap(chain: Chain, segment: range, a: Run | None, b: Run) -> float:
    """How much later the segment ends when run b follows run a, or nothing (8, 9, 17)."""
    first, last = segment[0], segment[-1]
    if a is None:
        return max(b.setup(m) + passage(chain, b, m, last) for m in segment)
    return max(
        passage(chain, a, first, m) + b.setup(m) + passage(chain, b, m, last) for m in segment
    ) - passage(chain, a, first, last)


def job_gaps(chain: Chain, previous: Sequence[Run] | None, runs: Sequence[Run]) -> Gaps:
    """The gaps into a job's runs, when it follows the job whose runs are `previous`."""
    before = [previous[-1] if previous else None, *runs[:-1]]
    return [
        [gap(chain, segment, a, b) for a, b in zip(before, runs, strict=True)]
        for segment in chain.segments
    ]


def job_charges(chain: Chain, runs: Sequence[Run], gaps: Gaps) -> Iterator[Charge]:
    """A job's part of (1), with each stage's cost from (2) to (7)."""
    for k, run in enumerate(runs):
        yield from shared_charges(chain, run)
        for m in chain.stages:
            yield m, "transport", run.utfc[m]
            if m > 0:
                yield m, "holding", run.y[m - 1] * run.t[m] * run.h[m] / 2
        for segment, into in zip(chain.segments, gaps, strict=True):
            first, last = segment[0], segment[-1]
            if chain.bulk[last]:
                drlt = sum(into[k + 1 :])  # (8)
                yield last, "waiting", run.h[last] * run.y[last] * drlt
            if first > 0:
                dllt = sum(into[: k + 1])  # (9)
                yield first, "waiting", run.h[first] * run.y[first] * dllt


def charges(chain: Chain, jobs: Sequence[Sequence[Run]]) -> Iterator[Iterator[Charge]]:
    """What each job of a sequence pays."""
    for runs, gaps in zip(jobs, _all_gaps(chain, jobs), strict=True):
        yield job_charges(chain, runs, gaps)


def lead_time(chain: Chain, jobs: Sequence[Sequence[Run]]) -> float:
    """(13)."""
    return sum(sum(map(sum, gaps)) for gaps in _all_gaps(chain, jobs)) + closing_time(chain)


def added_time(chain: Chain, previous: Sequence[Run] | None, runs: Sequence[Run]) -> float:
    """rlt (17)."""
    return float(sum(map(sum, job_gaps(chain, previous, runs))))


def closing_time(chain: Chain) -> float:
    """The part of the lead time that belongs to no job."""
    return sum(chain.ts)


def start_times(chain: Chain, jobs: Sequence[Sequence[Run]]) -> list[Times]:
    """When each run starts. The segments work in turn, each on all jobs."""
    starts = [[[0.0 for _ in chain.stages] for _ in runs] for runs in jobs]
    all_gaps = _all_gaps(chain, jobs)
    clock = 0.0
    for e, segment in enumerate(chain.segments):
        for runs, gaps, start in zip(jobs, all_gaps, starts, strict=True):
            for k, run in enumerate(runs):
                clock += gaps[e][k]
                for m in segment:
                    start[k][m] = clock - passage(chain, run, m, segment[-1])
        clock += chain.ts[segment[-1]]
    return starts


def _all_gaps(chain: Chain, jobs: Sequence[Sequence[Run]]) -> list[Gaps]:
    return [job_gaps(chain, jobs[n - 1] if n else None, runs) for n, runs in enumerate(jobs)]
