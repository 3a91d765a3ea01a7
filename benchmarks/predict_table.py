"""Fits scikit-learn to a table of runs, and prints a table of points with their means.

Usage: predict_table.py RUNS POINTS [bare]. With bare, it prints the means alone.
"""

import sys
import warnings

import numpy as np
import pandas as pd
from sklearn.gaussian_process import GaussianProcessRegressor, kernels


def main(runs_file: str, points_file: str, bare: str = "") -> None:
    warnings.simplefilter("ignore")
    runs, points = pd.read_csv(runs_file), pd.read_csv(points_file)
    kernel = kernels.ConstantKernel() * kernels.Matern(np.ones(points.shape[1]), nu=2.5)
    model = GaussianProcessRegressor(kernel, normalize_y=True).fit(runs[points.columns], runs["y"])
    points["y_mean"] = model.predict(points)
    (points[["y_mean"]] if bare else points).to_csv(sys.stdout, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
