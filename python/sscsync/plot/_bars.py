"""The bars of a Gantt chart, before they are given a place and a colour."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from sscsync._evaluation import Evaluation
from sscsync._goal import TOLERANCE
from sscsync._timetable import Event
from sscsync.plot._text import count, number

MOST_BARS = 4_000  # A browser zooms this many without a pause.

BarKind = Literal["run", "setup", "shipment", "wait"]


class Bar(NamedTuple):
    """A shipment or a wait is on the link that leaves `stage`; a run or a setup is at `stage`."""

    kind: BarKind
    job: str
    run: int | None
    stage: str
    start: float
    end: float
    note: str
    quantity: float = 0


def detailed_bars(evaluation: Evaluation) -> list[Bar]:
    """Every event, and the waits at both ends of each bulk shipment. Only runs may take no time."""
    stages = [stage.name for stage in evaluation.instance.stages]
    next_stage = dict(zip(stages, stages[1:], strict=False))
    runs: defaultdict[tuple[str, str | None], list[Event]] = defaultdict(list)
    for event in evaluation.timetable:
        if event.kind == "run":
            runs[event.job, event.stage].append(event)

    bars = []
    for event in evaluation.timetable:
        bars.append(Bar(*event[:6], _note(event), event.quantity))
        if event.run is None:
            receiving = runs[event.job, next_stage.get(event.stage)]
            bars += _waits(event, runs[event.job, event.stage], receiving)
    instant = TOLERANCE * evaluation.lead_time
    return [bar for bar in bars if bar.kind == "run" or bar.end - bar.start > instant]


def _note(event: Event) -> str:
    if event.kind == "setup":
        return f"Setup for run {event.run}"
    units = f"quantity {number(event.quantity)}"
    if event.kind == "run":
        return f"Run {event.run}, {units}"
    return f"Shipment of run {event.run}, {units}" if event.run else f"Bulk shipment, {units}"


def _waits(shipment: Event, sent: Sequence[Event], receiving: Sequence[Event]) -> Iterator[Bar]:
    place = (shipment.job, None, shipment.stage)
    yield Bar("wait", *place, sent[0].end, shipment.start, "Finished runs wait for the shipment")
    if receiving:
        yield Bar("wait", *place, shipment.end, receiving[-1].start, "Delivered goods wait for use")


def merged_bars(bars: Iterable[Bar], sequence: Sequence[str], stages: int) -> list[Bar]:
    """One bar for each job at each stage and on each link; for several jobs if need be."""
    size = math.ceil(2 * stages * len(sequence) / MOST_BARS)
    group_of = {job: position // size for position, job in enumerate(sequence)}
    groups: defaultdict[tuple[int, str, BarKind], list[Bar]] = defaultdict(list)
    for bar in bars:
        if bar.kind in ("run", "shipment"):
            groups[group_of[bar.job], bar.stage, bar.kind].append(bar)

    merged = []
    for (_, stage, kind), members in groups.items():
        note = count(len(members), kind)
        if others := len({bar.job for bar in members}) - 1:
            note += f" of this job and the next {others}"
        first, last = members[0], members[-1]
        merged.append(Bar(kind, first.job, None, stage, first.start, last.end, note))
    return merged


def lanes(bars: Sequence[Bar]) -> list[int]:
    """A lane for each bar of one link, so that none overlap. A shipment keeps its waits by it."""
    spans: dict[tuple[str, int | None], tuple[float, float]] = {}
    for bar in bars:
        start, end = spans.get((bar.job, bar.run), (bar.start, bar.end))
        spans[bar.job, bar.run] = min(start, bar.start), max(end, bar.end)

    lane_of = {}
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for trip, (start, end) in sorted(spans.items(), key=lambda item: item[1]):
        while busy and busy[0][0] <= start * (1 + TOLERANCE):
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane_of[trip] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (end, lane_of[trip]))
    return [lane_of[bar.job, bar.run] for bar in bars]
