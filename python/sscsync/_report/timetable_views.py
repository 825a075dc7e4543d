"""The Gantt charts of a report: a whole plan, and close views of a large one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from sscsync._evaluation import Evaluation
from sscsync.plot._bars import MOST_BARS, Bar, detailed_bars
from sscsync.plot._gantt import MOST_IN_LEGEND, draw

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_JOBS_IN_VIEW = 10
_MOST_VIEWS = 50
_MOST_CLOSE_BARS = 80_000  # Keeps the file to a size that opens quickly.


def timetable_views(evaluation: Evaluation) -> dict[str, Figure]:
    """The charts by name. With only one, it has no name."""
    bars = detailed_bars(evaluation)
    jobs = len(evaluation.plan.sequence)
    whole = draw(evaluation, bars)
    is_merged = len(bars) > MOST_BARS
    if jobs == 1 or (jobs <= MOST_IN_LEGEND and not is_merged):
        return {"": whole}
    views = {f"All {jobs:,} jobs{', runs merged' if is_merged else ''}": whole}
    for first, last, shown in _windows(bars, jobs):
        name = f"Jobs {first:,} to {last:,}" if first < last else f"Job {first:,}"
        views[name] = draw(evaluation, shown)
    return views


def _windows(bars: Sequence[Bar], jobs: int) -> Iterator[tuple[int, int, list[Bar]]]:
    by_job = [list(group) for _, group in groupby(bars, lambda bar: bar.job)]
    step = max(1, min(_JOBS_IN_VIEW, MOST_BARS // max(map(len, by_job))))
    room = _MOST_CLOSE_BARS
    for first in range(0, jobs, step)[:_MOST_VIEWS]:
        shown = [bar for job_bars in by_job[first : first + step] for bar in job_bars]
        if (room := room - len(shown)) < 0:
            return
        yield first + 1, min(first + step, jobs), shown
