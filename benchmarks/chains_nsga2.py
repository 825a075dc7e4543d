"""pymoo's NSGA-II on the cost and lead-time trade-off, with sscsync's batch evaluator.

A genome is a sequence followed by each job's lots, and every operator keeps it a valid plan. All
but the crossover of sequences work on the whole population at once.
"""

import math
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import sscsync

POPULATION = 200


class Chain(Problem):
    def __init__(self, instance: sscsync.Instance) -> None:
        self.instance, self.jobs, self.runs = instance, len(instance.jobs), instance.runs
        self.batches = np.array([math.gcd(*job.demand) for job in instance.jobs])
        self.units = np.array([job.demand[-1] for job in instance.jobs]) // self.batches
        self.random = np.random.default_rng(0)
        super().__init__(n_var=self.jobs * (1 + self.runs), n_obj=2, vtype=int)

    def parts(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        genomes = genomes.astype(int)
        return genomes[:, : self.jobs], genomes[:, self.jobs :].reshape(-1, self.jobs, self.runs)

    def joined(self, sequences: np.ndarray, lots: np.ndarray) -> np.ndarray:
        return np.hstack([sequences, lots.reshape(len(lots), -1)])

    def first_population(self) -> np.ndarray:
        sequences = self.random.permuted(np.tile(np.arange(self.jobs), (POPULATION, 1)), axis=1)
        even = (self.batches[:, None] + np.arange(self.runs)) // self.runs
        lots = np.tile(even, (POPULATION, 1, 1))
        for _ in range(self.jobs):
            self.transfer(lots)
        return self.joined(sequences, lots)

    def transfer(self, lots: np.ndarray) -> None:
        """In each plan, moves a few batches between two runs of one job."""
        plans, draw = np.arange(len(lots)), self.random.integers
        job, source = draw(self.jobs, size=len(lots)), draw(self.runs, size=len(lots))
        target = (source + draw(1, self.runs, size=len(lots))) % self.runs
        moved = np.minimum(self.random.geometric(0.4, len(lots)), lots[plans, job, source] - 1)
        lots[plans, job, source] -= moved
        lots[plans, job, target] += moved

    def _evaluate(self, genomes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        sequences, lots = self.parts(genomes)
        figures = sscsync.evaluate_arrays(self.instance, sequences, lots * self.units[:, None])
        out["F"] = np.column_stack(figures)


class OrderAndLots(Crossover):
    """Order crossover; each job takes its lots from either parent."""

    def __init__(self) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=0.5)

    def _do(self, chain: Chain, parents: np.ndarray, *_: Any, **__: Any) -> np.ndarray:
        (sequences, lots), (others, other_lots) = map(chain.parts, parents)
        for sequence, other in zip(sequences, others, strict=True):
            first, end = np.sort(chain.random.choice(chain.jobs + 1, 2, replace=False))
            is_moved = np.zeros(chain.jobs, bool)
            is_moved[sequence[first:end]] = True
            sequence[first:end] = other[is_moved[other]]
        takes_other = chain.random.random((len(lots), chain.jobs, 1)) < 0.5
        return chain.joined(sequences, np.where(takes_other, other_lots, lots))[None]


class MoveAndTransfer(Mutation):
    """Swaps two neighbouring stretches in a third of the plans, and changes lots in all."""

    def _do(self, chain: Chain, genomes: np.ndarray, *_: Any, **__: Any) -> np.ndarray:
        sequences, lots = chain.parts(genomes)
        cuts = np.sort(chain.random.integers(chain.jobs + 1, size=(len(lots), 3)), axis=1)
        first, middle, end = cuts.T[:, :, None]
        places = np.arange(chain.jobs)
        rolled = first + (places - 2 * first + middle) % np.maximum(end - first, 1)
        is_moved = (first <= places) & (places < end) & (chain.random.random(first.shape) < 1 / 3)
        chain.transfer(lots)
        sequences = np.take_along_axis(sequences, np.where(is_moved, rolled, places), axis=1)
        return chain.joined(sequences, lots)


def front(instance: sscsync.Instance, seconds: float) -> tuple[np.ndarray, int]:
    """The cost and lead time of each point of its last front, and the plans it evaluated."""
    chain = Chain(instance)
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=chain.first_population(),
        crossover=OrderAndLots(),
        mutation=MoveAndTransfer(),
        eliminate_duplicates=False,
    )
    result = minimize(chain, algorithm, ("time", seconds), seed=0, copy_algorithm=False)
    return result.F, algorithm.evaluator.n_eval
