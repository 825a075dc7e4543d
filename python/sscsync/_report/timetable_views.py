"""The Gantt charts of a report: the whole plan, and close views of a large one."""

import math
from collections.abc import Sequence
from itertools import groupby

from sscsync._evaluation import Evaluation
from sscsync._report.markup import Html, join, tag
from sscsync._report.page import chart
from sscsync.plot._bars import Bar, detailed_bars, merged_bars
from sscsync.plot._figure import Sketch
from sscsync.plot._gantt import MOST_IN_LEGEND, draw

# These keep a page quick to open and to zoom.
_MOST_BARS = 2_500
_MOST_CLOSE_BARS = 80_000
_MOST_VIEWS = 50
_JOBS_IN_VIEW = 10


class Timetable:
    """A plan's bars, to be drawn whole or a few jobs at a time."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.bars = detailed_bars(evaluation)
        self.by_job = [list(bars) for _, bars in groupby(self.bars, lambda bar: bar.job)]
        self.jobs_in_view = max(1, min(_JOBS_IN_VIEW, _MOST_BARS // max(map(len, self.by_job))))

    def whole(self, until: float) -> Sketch:
        """Every job, on an axis that reaches `until`. A large plan is drawn in blocks of jobs."""
        views = math.ceil(len(self.by_job) / self.jobs_in_view)
        whole = self._draw(self.bars, self.jobs_in_view * math.ceil(views / _MOST_VIEWS))
        whole["layout"]["xaxis"]["range"] = [0, 1.01 * until or 1]
        return whole

    def close_views(self) -> Html:
        """A chart with a menu of short stretches of the plan, if the whole is too dense to read."""
        jobs = len(self.by_job)
        if jobs == 1 or (jobs <= MOST_IN_LEGEND and len(self.bars) <= _MOST_BARS):
            return Html()
        views: dict[str, Sketch] = {}
        room, last = _MOST_CLOSE_BARS, 0
        while last < jobs and len(views) < _MOST_VIEWS and room > 0:
            first, last = last + 1, min(last + self.jobs_in_view, jobs)
            shown = [bar for bars in self.by_job[first - 1 : last] for bar in bars]
            name = f"Jobs {first:,} to {last:,}" if first < last else f"Job {first:,}"
            views[name] = self._draw(shown, 1)
            room -= len(shown)
        note = "Choose a stretch of the sequence to see it close up."
        if last < jobs:
            note += f" The menu covers the first {last:,} jobs."
        return join([tag("h3", "In detail"), tag("p.note", note), chart(views)])

    def _draw(self, bars: Sequence[Bar], jobs_per_bar: int) -> Sketch:
        if len(bars) > _MOST_BARS:
            bars = merged_bars(bars, jobs_per_bar)
        return draw(self.evaluation, bars)
