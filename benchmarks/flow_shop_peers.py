"""LKH and CP-SAT on a lead-time matrix. They get the matrix ready made, outside their time."""

import itertools
import time
from dataclasses import dataclass

Matrix = list[list[int]]


@dataclass(frozen=True)
class Attempt:
    """What one solver made of one instance. `value` is None if it found no sequence."""

    seconds: float
    value: float | None
    proved: bool


def run_lkh(matrix: Matrix) -> Attempt:
    """One run of LKH with elkai's settings. It proves nothing."""
    import elkai  # type: ignore[import-untyped]

    problem = elkai.DistanceMatrix(matrix)
    started = time.perf_counter()
    tour = problem.solve_tsp(runs=1)
    seconds = time.perf_counter() - started
    return Attempt(seconds, sum(matrix[a][b] for a, b in itertools.pairwise(tour)), proved=False)


def run_cp_sat(matrix: Matrix, time_limit: float, workers: int) -> Attempt:
    """The circuit model, with one literal for each arc. Building the model is not timed."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    pairs = list(itertools.permutations(range(len(matrix)), 2))
    literals = [model.new_bool_var("") for _ in pairs]
    model.add_circuit([(a, b, literal) for (a, b), literal in zip(pairs, literals, strict=True)])
    model.minimize(cp_model.LinearExpr.weighted_sum(literals, [matrix[a][b] for a, b in pairs]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    started = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - started
    value = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return Attempt(seconds, value, proved=status == cp_model.OPTIMAL)
