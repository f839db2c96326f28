"""CSO, the competitive swarm optimiser (Cheng and Jin, 2015)."""

import numpy as np

from gdd.optimization.budget import Budget
from gdd.optimization.swarm import Swarm


def cso(budget: Budget, rng: np.random.Generator) -> None:
    swarm = Swarm(budget, 500, rng)
    while True:
        step(swarm)


def step(swarm: Swarm) -> None:
    """Each loser learns from its winner and from the swarm's mean."""
    winners, losers = swarm.compete()
    swarm.learn(losers, swarm.x[winners], swarm.x.mean(axis=0), phi=0.1)
