"""Times one peer on a Matérn 5/2 model with a length scale per input, and otherwise its defaults.

Usage: peers.py PEER TRAIN TEST REPEATS. The tables have no header, and the output comes last.
Prints the least seconds of a fit, the test RMSE, and the least seconds of means with variances,
which are repeated three times as often.
"""

import sys
import time
import warnings
from typing import Any, Callable, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Predictor = Callable[[Array], Any]


def scikit_learn() -> Callable[[Array, Array], Predictor]:
    from sklearn.gaussian_process import GaussianProcessRegressor, kernels

    def fit(points: Array, values: Array) -> Predictor:
        kernel = kernels.ConstantKernel() * kernels.Matern(np.ones(points.shape[1]), nu=2.5)
        model = GaussianProcessRegressor(kernel, normalize_y=True).fit(points, values)
        return lambda sites: model.predict(sites, return_std=True)

    return fit


def openturns() -> Callable[[Array, Array], Predictor]:
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)

    def fit(points: Array, values: Array) -> Predictor:
        inputs = points.shape[1]
        kernel = ot.MaternModel([1.0] * inputs, [1.0], 2.5)
        algorithm = ot.KrigingAlgorithm(points, values[:, None], kernel, ot.ConstantBasisFactory(inputs).build())
        algorithm.run()
        result = algorithm.getResult()
        return lambda sites: (result.getMetaModel()(sites), result.getConditionalMarginalVariance(ot.Sample(sites)))

    return fit


def timed(task: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = task()
        seconds.append(time.perf_counter() - began)
    return min(seconds), result


def main(peer: str, train_file: str, test_file: str, repeats: str) -> None:
    warnings.simplefilter("ignore")
    fit = {"scikit-learn": scikit_learn, "OpenTURNS": openturns}[peer]()
    train, test = np.loadtxt(train_file, delimiter=","), np.loadtxt(test_file, delimiter=",")
    fitting, predict = timed(lambda: fit(train[:, :-1].copy(), train[:, -1].copy()), int(repeats))
    predicting, (means, _) = timed(lambda: predict(test[:, :-1].copy()), 3 * int(repeats))
    print(fitting, np.sqrt(np.mean((np.ravel(means) - test[:, -1]) ** 2)), predicting)


if __name__ == "__main__":
    main(*sys.argv[1:])
