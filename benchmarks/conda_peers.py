"""Runs a peer that comes from conda-forge, at its defaults, and prints its figures.

conda_peers.py mfk TEST TABLE...: the test RMSE of SMT's MFK on each table. The tables have no
header. The output comes last, after the level of fidelity, which is above 0.5 at the top.

conda_peers.py emcee DIMENSION EVALUATIONS SEED: samples a density on the unit cube, starting from
uniform points. It asks for the density with lines that start with "?", and reads each reply from its
input. The other lines, which start with "=", have the walkers' positions after each step.

conda_peers.py botorch DIMENSION OBJECTIVES RUNS SEED [REFERENCE...]: minimises on the unit cube, one run
at a time after 2d + 2 Sobol points. It asks for each run with a line of "?", the CPU seconds of the fit
and of the proposal, and the point. The reply has the objectives, then constraints that must be at most 0.

conda_peers.py openturns DIMENSION SEEDS: the probability that a margin of standard normal variables is
below 0. It asks for margins as emcee does. Each line that starts with "=" has a probability and its
count of runs: by FORM, then by subset sampling with each seed.
"""

import sys
import time
import warnings
from typing import Any, Callable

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


def botorch_criterion(model: Any, x: Any, y: Any, objectives: int, reference: list[float]) -> Any:
    """BoTorch maximises, so y has the objectives negated."""
    from botorch.acquisition.analytic import LogConstrainedExpectedImprovement, LogExpectedImprovement
    from botorch.acquisition.multi_objective.logei import qLogNoisyExpectedHypervolumeImprovement

    if objectives > 1:
        return qLogNoisyExpectedHypervolumeImprovement(model, [-r for r in reference], x, prune_baseline=True)
    if y.shape[1] == 1:
        return LogExpectedImprovement(model, y.max())
    feasible = (y[:, 1:] <= 0).all(dim=1)
    best = y[feasible, 0].max() if feasible.any() else y[:, 0].min()
    return LogConstrainedExpectedImprovement(model, best, 0, {j: (None, 0.0) for j in range(1, y.shape[1])})


def botorch(dimension: str, objectives: str, runs: str, seed: str, *reference: str) -> None:
    import torch
    from botorch.fit import fit_gpytorch_mll
    from botorch.models import SingleTaskGP
    from botorch.optim import optimize_acqf
    from gpytorch.mlls import ExactMarginalLogLikelihood

    def run(point: Any, fit: float, proposal: float) -> list[float]:
        print("?", fit, proposal, *point.tolist(), flush=True)
        return [-float(word) if j < int(objectives) else float(word) for j, word in enumerate(input().split())]

    d = int(dimension)
    torch.set_num_threads(1)
    torch.manual_seed(int(seed))
    box = torch.tensor([[0.0] * d, [1.0] * d], dtype=torch.double)
    x = torch.quasirandom.SobolEngine(d, scramble=True, seed=int(seed)).draw(2 * d + 2, dtype=torch.double)
    results = [run(point, 0, 0) for point in x]
    while len(results) < int(runs):
        y = torch.tensor(results, dtype=torch.double)
        began = time.process_time()
        model = SingleTaskGP(x, y)
        fit_gpytorch_mll(ExactMarginalLogLikelihood(model.likelihood, model))
        fitted = time.process_time()
        criterion = botorch_criterion(model, x, y, int(objectives), [float(r) for r in reference])
        point, _ = optimize_acqf(criterion, box, q=1, num_restarts=10, raw_samples=512)
        results.append(run(point[0], fitted - began, time.process_time() - fitted))
        x = torch.cat([x, point])


def openturns(dimension: str, seeds: str) -> None:
    import openturns as ot

    runs = 0

    def margins(points: Any) -> list[list[float]]:
        nonlocal runs
        runs += len(points)
        print("?", *np.asarray(points).ravel(), flush=True)
        return [[float(word)] for word in input().split()]

    d = int(dimension)
    ot.Log.Show(ot.Log.NONE)
    output = ot.CompositeRandomVector(ot.PythonFunction(d, 1, func_sample=margins), ot.RandomVector(ot.Normal(d)))
    event = ot.ThresholdEvent(output, ot.Less(), 0.0)
    try:
        form = ot.FORM(ot.Cobyla(), event, [0.0] * d)
        form.run()
        print("=", form.getResult().getEventProbability(), runs)
    except (RuntimeError, TypeError):
        print("= NaN", runs)
    for seed in range(int(seeds)):
        runs = 0
        ot.RandomGenerator.SetSeed(seed)
        subsets = ot.SubsetSampling(event)
        subsets.run()
        print("=", subsets.getResult().getProbabilityEstimate(), runs)


PEERS: dict[str, Callable[..., None]] = {"mfk": mfk, "emcee": ensemble, "botorch": botorch, "openturns": openturns}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    PEERS[sys.argv[1]](*sys.argv[2:])
