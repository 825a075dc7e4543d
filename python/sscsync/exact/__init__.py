"""True optima of small instances, and the paper's two models, built on `sscsync.reference`.

Nothing here uses the compiled core, so it can be used to check the core.
"""

from sscsync.exact._joint import pareto_front, solve
from sscsync.exact._phases import alternate, best_lots, best_sequence

__all__ = ["alternate", "best_lots", "best_sequence", "pareto_front", "solve"]
