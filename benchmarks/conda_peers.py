"""Runs a peer that comes from conda-forge, at its defaults, and prints its figures.

conda_peers.py mfk TEST TABLE...: the test RMSE of SMT's MFK on each table. The tables have no
header. The output comes last, after the level of fidelity, which is above 0.5 at the top.

conda_peers.py emcee DIMENSION EVALUATIONS SEED: samples a density on the unit cube, starting from
uniform points. It asks for the density with lines that start with "?", and reads each reply from its
input. The other lines, which start with "=", have the walkers' positions after each step.
"""

import sys
import warnings
from typing import Callable

import numpy as np
from numpy.typing import NDArray


def mfk(test_file: str, *files: str) -> None:
    from smt.applications.mfk import MFK

    test = np.loadtxt(test_file, delimiter=",")
    for file in files:
        runs = np.loadtxt(file, delimiter=",")
        low, top = runs[runs[:, -2] < 0.5], runs[runs[:, -2] > 0.5]
        model = MFK(theta0=[1.0] * (runs.shape[1] - 2), print_global=False)
        model.set_training_values(low[:, :-2], low[:, -1], name=0)
        model.set_training_values(top[:, :-2], top[:, -1])
        model.train()
        print(np.sqrt(np.mean((model.predict_values(test[:, :-2]).ravel() - test[:, -1]) ** 2)))


def ensemble(dimension: str, evaluations: str, seed: str) -> None:
    import emcee

    def log_densities(points: NDArray[np.float64]) -> list[float]:
        print("?", *points.ravel(), flush=True)
        return [float(word) for word in input().split()]

    walkers = 32
    np.random.seed(int(seed))
    sampler = emcee.EnsembleSampler(walkers, int(dimension), log_densities, vectorize=True)
    for state in sampler.sample(np.random.rand(walkers, int(dimension)), iterations=int(evaluations) // walkers):
        print("=", *state.coords.ravel())


PEERS: dict[str, Callable[..., None]] = {"mfk": mfk, "emcee": ensemble}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    PEERS[sys.argv[1]](*sys.argv[2:])
