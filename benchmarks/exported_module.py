"""Times a million means of emulator.py in the working folder, beside scikit-learn on the same runs.

Usage: exported_module.py RUNS
"""

import runpy
import sys
import timeit
import warnings

import numpy as np
import pandas as pd
from sklearn.gaussian_process import GaussianProcessRegressor, kernels


def main(runs_file: str) -> None:
    warnings.simplefilter("ignore")
    module, runs = runpy.run_path("emulator.py"), pd.read_csv(runs_file)
    names = module["INPUTS"]
    points = pd.DataFrame(np.random.default_rng(1).random((1_000_000, len(names))), columns=names)
    kernel = kernels.ConstantKernel() * kernels.Matern(np.ones(len(names)), nu=2.5)
    model = GaussianProcessRegressor(kernel, normalize_y=True).fit(runs[names], runs["y"])
    peer = min(timeit.repeat(lambda: model.predict(points), number=1, repeat=3))
    own = min(timeit.repeat(lambda: module["predict"](points), number=1, repeat=3))
    print(f"a million means in memory: scikit-learn {peer:.2f} s, the exported module {own:.2f} s ({own / peer:.2f})")


if __name__ == "__main__":
    main(*sys.argv[1:])
