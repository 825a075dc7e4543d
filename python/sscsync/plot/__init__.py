"""Charts. Each function returns a `plotly.graph_objects.Figure` and needs the `plot` extra."""

from sscsync.plot._comparison import comparison
from sscsync.plot._convergence import convergence
from sscsync.plot._costs import costs
from sscsync.plot._front import front
from sscsync.plot._gantt import gantt
from sscsync.plot._stock import stock

__all__ = ["comparison", "convergence", "costs", "front", "gantt", "stock"]
