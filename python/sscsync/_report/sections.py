"""What each kind of report holds, in order."""

from collections.abc import Iterator

from sscsync import plot
from sscsync._evaluation import Evaluation
from sscsync._front import Front
from sscsync._report import findings, headline, tables
from sscsync._report.markup import Html, Table, tag
from sscsync._report.page import chart, long_table, page, section
from sscsync._report.timetable_views import timetable_views
from sscsync._result import Result
from sscsync.plot._front import landmarks
from sscsync.plot._text import count, number

_MOST_EVENTS = 30_000
_GANTT_NOTE = (
    "Each colour is a job, and a number on a run is its quantity. "
    "On screen, point at a bar for details, drag to zoom, and double-click to go back."
)


def result_page(result: Result) -> str:
    """The report of a search's plan."""
    found = findings.result_findings(result)
    parts = [headline.result_cards(result, found), *_proof(found, result)]
    parts += _timetable(result.evaluation), *_details(result.evaluation)
    if len(result.history) > 1:
        note = "The best plan found so far. No plan can go below the lower bound."
        parts.append(section("Search", note, chart({"": plot.convergence(result)})))
    return page("Production plan", result.instance, *parts, _events(result.evaluation))


def evaluation_page(evaluation: Evaluation) -> str:
    """The report of a given plan, beside its baseline if it has one."""
    found = findings.evaluation_findings(evaluation)
    parts = [headline.evaluation_cards(evaluation, found), *_proof(found, None)]
    parts += _timetable(evaluation), *_details(evaluation), _events(evaluation)
    return page("Production plan", evaluation.instance, *parts)


def front_page(front: Front) -> str:
    """The report of a trade-off, with the plans at its ends and its knee."""
    found = findings.front_findings(front)
    marked = landmarks(front)
    names = sorted(marked, key=lambda name: marked[name] is not front.knee)
    charts = {f"{name}: {_figures(marked[name])}": plot.gantt(marked[name]) for name in names}
    for figure in charts.values():
        figure.update_xaxes(range=[0, 1.01 * front[-1].lead_time or 1])
    plans = []
    for name in names:
        table = long_table(tables.plan_table(marked[name].evaluation))
        state = {"open": ""} if name == names[0] else {}
        plans.append(tag("details", tag("summary", name), table, **state))
    trade_off = "Each dot is a plan. Left of the knee, the best compromise, time gets dear."
    points = "Time saved and extra cost are against the cheapest plan."
    return page(
        "Cost against lead time",
        front[0].instance,
        headline.front_cards(front, found),
        section("What finishing sooner costs", trade_off, chart({"": plot.front(front)})),
        *_proof(found, front[0]),
        section("Timetables", _GANTT_NOTE, chart(charts)),
        section("Sequence and lots", "Lots are in the last stage's units.", *plans),
        section("All points", points, long_table(tables.front_table(front))),
    )


def _figures(record: Result | Evaluation) -> str:
    return f"lead time {number(record.lead_time)}, cost {number(record.cost)}"


def _proof(found: findings.Findings, result: Result | None) -> Iterator[Html]:
    yield section("What is and is not proved", "", headline.notes_html(found))
    if result is not None and result.start_changes:
        note = "The plan given as a start did not fit, so it was changed before the search."
        changes = Table(("Change",), [(change,) for change in result.start_changes])
        yield section("Changes to the start", note, long_table(changes))


def _timetable(evaluation: Evaluation) -> Html:
    views = timetable_views(evaluation)
    if (baseline := evaluation.baseline) is None:
        return section("Timetable", _GANTT_NOTE, chart(views))
    ours, theirs = next(iter(views.values())), plot.gantt(baseline)
    for figure in (ours, theirs):
        figure.update_xaxes(range=[0, 1.01 * max(evaluation.lead_time, baseline.lead_time) or 1])
    return section(
        "Timetable",
        _GANTT_NOTE,
        tag("h3", f"This plan: {_figures(evaluation)}"),
        chart(views),
        tag("h3", f"Baseline: {_figures(baseline)}"),
        chart({"": theirs}),
    )


def _details(evaluation: Evaluation) -> Iterator[Html]:
    note = "Jobs in the order in which they are made. Lots are in the last stage's units."
    yield section("Sequence and lots", note, long_table(tables.plan_table(evaluation)))
    if evaluation.cost or (evaluation.baseline and evaluation.baseline.cost):
        note = (
            "Holding is for goods while they are made, waiting for goods at either end of a bulk "
            "link, and retail for unsold goods, which count to the last stage."
        )
        by_kind = chart({"By kind": plot.costs(evaluation)})
        by_stage = chart({"By stage": plot.costs(evaluation, by="stage")})
        table = long_table(tables.cost_table(evaluation))
        yield section("Costs", note, tag("div.pair", by_kind, by_stage), table)
    note = "Units at each place, each panel to its own scale. Goods that travel are left out."
    if evaluation.instance.model == "paper":
        note += " The paper model takes its holding costs from its equations, not from this chart."
    yield section("Stock", note, chart({"": plot.stock(evaluation)}))


def _events(evaluation: Evaluation) -> Html:
    events = len(evaluation.timetable)
    note = "A shipment is listed under the stage that sends it."
    if events > _MOST_EVENTS:
        note += f" The first {_MOST_EVENTS:,} are here; a JSON or CSV file of the plan has all."
    table = long_table(tables.timetable_table(evaluation, _MOST_EVENTS))
    details = tag("details", tag("summary", count(events, "event")), table)
    return tag("div.appendix", section("Every setup, run and shipment", note, details))
