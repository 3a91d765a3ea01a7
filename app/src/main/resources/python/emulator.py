"""The emulators of a sonde study, as `sonde export DIR python` wrote them. They need only NumPy.

    means = predict({"span": [1.5, 2.0], "load": 25})
    means, sds = predict(points, sd=True)

INPUTS and OUTPUTS list the names. The data of the fit are at the end of this file.
"""

from __future__ import annotations

import base64
import math
import os
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, lru_cache
from typing import Any, Dict

import numpy as np

Array = Any  # A NumPy array, with a column for each point.
Data = Dict[str, Any]

INPUTS: list[str] = []
OUTPUTS: list[str] = []
_STUDY: Data = {}
_BLOCK = 8192  # Points at a time.
_RESOLUTION = 1e-13  # The least variance that double precision tells from 0.


def predict(points: Any, sd: bool = False) -> Any:
    """The mean of each output, by name; with `sd`, a pair of those and their standard deviations.

    `points` has a value or an array for each input: a dict, or a data frame. They are broadcast
    together. An array serves too, with a column for each of INPUTS. A category takes its labels,
    and a fidelity that is left out is at its top level. A field has one more axis, of its cells.
    """
    if not hasattr(points, "keys"):
        if np.shape(points)[-1:] != (len(INPUTS),):
            raise ValueError(f"The points have the shape {np.shape(points)}; give a column for each of {INPUTS}.")
        points = dict(zip(INPUTS, np.moveaxis(np.asarray(points), -1, 0)))
    columns = np.broadcast_arrays(*(_to_unit(name, points) for name in INPUTS))
    unit = np.stack([column.ravel() for column in columns])
    blocks = [unit[:, i : i + _BLOCK] for i in range(0, max(1, unit.shape[1]), _BLOCK)]
    means, sds = {}, {}
    for name in OUTPUTS:

        def moments(block: Array) -> tuple[Array, Array]:
            with np.errstate(all="ignore"):  # Branches that np.where drops may overflow.
                return _emulator(name).moments(block, sd)

        parts = [moments(blocks[0])]
        with ThreadPoolExecutor(min(8, os.cpu_count() or 1)) as threads:
            parts.extend(threads.map(moments, blocks[1:]))
        shape = columns[0].shape + parts[0][0].shape[1:]
        means[name] = np.concatenate([part[0] for part in parts]).reshape(shape)
        if sd:
            sds[name] = np.concatenate([part[1] for part in parts]).reshape(shape)
    return (means, sds) if sd else means


def _to_unit(name: str, points: Any) -> Array:
    """An input's values, with its range as [0, 1]. Each level has an equal share of that."""
    spec = _STUDY["inputs"][name]
    if name not in points and not spec.get("fidelity"):
        raise KeyError(f"The points have no {name!r}; give each of {INPUTS}.")
    if "levels" in spec:
        given = np.asarray(points[name] if name in points else spec["levels"][-1]).astype(str)
        labels, which = np.unique(given, return_inverse=True)
        levels = [_level_key(label) for label in spec["levels"]]
        for label in labels.tolist():
            if _level_key(label) not in levels:
                raise ValueError(f"{name!r} has no level {label!r}; it has {spec['levels']}.")
        indices = np.array([levels.index(_level_key(label)) for label in labels], dtype=float)
        return (indices[which].reshape(given.shape) + 0.5) / len(levels)
    values = np.asarray(points[name], dtype=float)
    low, high = spec["range"]
    if not np.all(np.isfinite(values) & ((values > 0) | (not spec["log"]))):
        raise ValueError(f"{name!r} must be a finite number{' above 0' if spec['log'] else ''}.")
    if np.any((values < low) | (values > high)):
        text = f"{name!r} is outside its range [{low}, {high}]; the emulator is extrapolating."
        warnings.warn(text, stacklevel=4)
    if spec["log"]:
        values, low, high = np.log(values), math.log(low), math.log(high)
    return (values - low) / (high - low)


def _level_key(label: str) -> Any:
    try:
        return float(label) if math.isfinite(float(label)) else label
    except ValueError:
        return label


def _level(unit: Array, count: int) -> Array:
    return np.clip((unit * count).astype(int), 0, count - 1)


def _array(values: Any, *shape: int) -> Array:
    if isinstance(values, str):
        values = np.frombuffer(base64.b64decode(values), "<f8")
    return np.asarray(values, dtype=float).reshape(shape)


@lru_cache(maxsize=None)
def _emulator(name: str) -> _Scalar | _Field:
    data = _STUDY["outputs"][name]
    return _Field(data) if "modes" in data else _Scalar(data)


# Kernels. Each turns points into features, and correlates the features of runs and of points.


class _Kernel:
    width: int  # The number of features.

    def features(self, x: Array) -> Array:
        raise NotImplementedError

    def between(self, runs: Array, points: Array) -> Array:
        """A row for each run, and a column for each point."""
        raise NotImplementedError

    def variance(self, features: Array) -> Array:
        return np.ones(features.shape[1])

    def coordinates(self, x: Array) -> Array:
        """In which the most correlated points are about the nearest."""
        return self.features(x)


class _Stationary(_Kernel):
    """A product over the inputs, each warped and in its own length scale."""

    # rho = p(a) exp(-a), where a = rate |difference|; the rate, and p from its highest power.
    MATERN = {
        "exponential": (1.0, [1.0]),
        "matern32": (math.sqrt(3), [1.0, 1.0]),
        "matern52": (math.sqrt(5), [1 / 3, 1.0, 1.0]),
        "matern72": (math.sqrt(7), [1 / 15, 0.4, 1.0, 1.0]),
    }

    def __init__(self, data: Data) -> None:
        self.data = data
        self.width = len(data["inputs"] if "inputs" in data else data["directions"])

    def features(self, x: Array) -> Array:
        data = self.data
        warped = [self.warp(x[k], curvature) for k, curvature in zip(data["inputs"], data["warps"])]
        return (np.stack(warped) - 0.5) / data["length_scales"][:, None]

    @staticmethod
    def warp(u: Array, curvature: float) -> Array:
        inside = np.clip(u, 0, 1)
        if abs(curvature) < 1e-4:
            return u + curvature * (inside * (inside - 1) / 2 + (u - inside) * (inside - 0.5))
        gain = math.exp(-curvature) - 1
        distance = 1 + gain * inside
        return -(np.log(distance) + (u - inside) * gain / distance) / curvature

    def between(self, runs: Array, points: Array) -> Array:
        result = np.empty((runs.shape[1], points.shape[1]))
        step = max(1, 49152 // max(1, points.shape[1]))  # So many rows stay in the cache.
        for i in range(0, len(result), step):
            result[i : i + step] = self.rows(runs[:, i : i + step], points)
        return result

    def rows(self, runs: Array, points: Array) -> Array:
        """In place, since the time goes into passes over the arrays."""
        family = self.data["family"]
        shape = runs.shape[1], points.shape[1]
        exponent, gap = np.zeros(shape), np.empty(shape)
        gaps = (np.subtract(run[:, None], point, out=gap) for run, point in zip(runs, points))
        if family not in self.MATERN:
            for _ in gaps:
                exponent -= np.square(gap, out=gap) if family == "gaussian" else abs(gap) ** self.data["power"]
            return np.exp(exponent / 2 if family == "gaussian" else exponent)
        rate, polynomial = self.MATERN[family]
        # p is made monic in the gap, which saves a pass for each input.
        monic = [c / polynomial[0] / rate**k for k, c in enumerate(polynomial)][1:]
        product = np.full(shape, (polynomial[0] * rate ** len(monic)) ** len(runs))
        term = np.empty(shape)
        for _ in gaps:
            exponent += np.abs(gap, out=gap)
            if monic:
                np.add(gap, monic[0], out=term)
                for coefficient in monic[1:]:
                    term *= gap
                    term += coefficient
                product *= term
        exponent *= -rate
        return np.exp(exponent, out=exponent) * np.minimum(product, 1e308, out=product)


class _Ridge(_Stationary):
    """The same over a few linear combinations of the inputs."""

    def features(self, x: Array) -> Array:
        return self.data["directions"] @ x


class _Category(_Kernel):
    width = 1

    def __init__(self, data: Data) -> None:
        self.data = data

    def features(self, x: Array) -> Array:
        return _level(x[self.data["input"]], len(self.data["correlations"]))[None]

    def between(self, runs: Array, points: Array) -> Array:
        return self.data["correlations"][np.ix_(runs[0].astype(int), points[0].astype(int))]

    def coordinates(self, x: Array) -> Array:
        return self.data["coordinates"][self.features(x)[0]].T


class _Product(_Kernel):
    def __init__(self, data: Data) -> None:
        self.factors = [_kernel(factor) for factor in data["factors"]]
        self.ends = np.cumsum([factor.width for factor in self.factors])
        self.width = self.ends[-1]

    def features(self, x: Array) -> Array:
        return np.concatenate([factor.features(x) for factor in self.factors])

    def between(self, runs: Array, points: Array) -> Array:
        parts = zip(self.factors, np.split(runs, self.ends), np.split(points, self.ends))
        return math.prod(factor.between(own, other) for factor, own, other in parts)

    def coordinates(self, x: Array) -> Array:
        return np.concatenate([factor.coordinates(x) for factor in self.factors])


class _Local(_Kernel):
    """A stationary background, plus a finer process whose amplitude fades away from one place."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.background = _Stationary(data["background"])
        self.width = 2 * self.background.width + 1

    def features(self, x: Array) -> Array:
        data = self.data
        offsets = (x - data["centre"][:, None]) * np.exp(-data["log_radii"])[:, None]
        tail = math.exp(data["log_tail"])
        fading = tail * np.log1p((offsets**2).sum(0) / (2 * tail))
        fine = offsets * math.exp(-data["log_detail"])
        return np.vstack([self.coordinates(x), fine, np.exp(data["log_amplitude"] - fading)])

    def between(self, runs: Array, points: Array) -> Array:
        d, between = self.background.width, self.background.between
        fine = np.outer(runs[-1], points[-1]) * between(runs[d:-1], points[d:-1])
        return between(runs[:d], points[:d]) + fine

    def variance(self, features: Array) -> Array:
        return 1 + features[-1] ** 2

    def coordinates(self, x: Array) -> Array:
        return self.background.features(x)


class _Fidelity(_Kernel):
    """Co-kriging: each level adds a process, an offset and a slope to multiples of those below."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.parts = [_kernel(part) for part in data["kernels"]]
        self.width = sum(part.width for part in self.parts) + 2

    def features(self, x: Array) -> Array:
        trend = self.data["covariate"]
        covariate = trend["coefficients"] @ _terms(trend, x) if trend else np.zeros(x.shape[1])
        level = _level(x[self.data["input"]], len(self.parts))
        return np.vstack([part.features(x) for part in self.parts] + [covariate, level])

    def between(self, runs: Array, points: Array) -> Array:
        data, own, other = self.data, runs[-1].astype(int), points[-1].astype(int)
        slopes = np.outer(runs[-2], data["slope_variances"][other] * points[-2])
        result = (own[:, None] == other) * (data["offset_variances"][other] + slopes)
        for j, part in enumerate(self.parts):
            rows = slice(j * part.width, (j + 1) * part.width)
            loadings = np.outer(data["loadings"][own, j], data["loadings"][other, j])
            result += loadings * part.between(runs[rows], points[rows])
        return result

    def variance(self, features: Array) -> Array:
        data, level = self.data, features[-1].astype(int)
        shared = (data["loadings"] ** 2).sum(1) + data["offset_variances"]
        return shared[level] + data["slope_variances"][level] * features[-2] ** 2


def _kernel(data: Data) -> _Kernel:
    kinds: dict[str, Any] = {
        "stationary": _Stationary,
        "ridge": _Ridge,
        "category": _Category,
        "product": _Product,
        "local": _Local,
        "fidelity": _Fidelity,
    }
    kernel: _Kernel = kinds[data["kind"]](data)
    return kernel


def _terms(trend: Data, x: Array) -> Array:
    """A row for each term: a product of inputs on [-1, 1], or a sine or cosine of that."""
    rows = []
    for inputs, harmonic in zip(trend["inputs"], trend["harmonics"]):
        product = np.prod(2 * x[inputs] - 1, axis=0)
        wave: Any = np.sin if harmonic > 0 else np.cos
        rows.append(wave(math.pi * harmonic * product) if harmonic else product)
    return np.stack(rows)


# Gaussian processes. Their variances are ratios to the process variance.


class _Mean:
    """A trend, plus a weighted sum of the correlations with the runs."""

    def __init__(self, data: Data) -> None:
        self.kernel = _kernel(data["kernel"])
        self.runs, self.weights, self.trend = data["runs"], data["weights"], data["trend"]

    def correlations(self, x: Array) -> Array:
        return self.kernel.between(self.runs, self.kernel.features(x))

    def at(self, x: Array, correlations: Array = None) -> Array:
        k = self.correlations(x) if correlations is None else correlations
        # Not by BLAS, whose threads would fight with those of predict.
        trend = np.einsum("i,ij->j", self.trend["coefficients"], _terms(self.trend, x))
        return np.einsum("i,ij->j", self.weights, k) + trend


def _solve_lower(lower: Array, b: Array) -> Array:
    """By forward substitution, in place. An inverse would lose too many digits."""
    for start in range(0, len(b), 64):
        b[start : start + 64] -= lower[start : start + 64, :start] @ b[:start]
        for i in range(start, min(start + 64, len(b))):
            b[i] -= np.einsum("i,ij->j", lower[i, start:i], b[start:i])
            b[i] /= lower[i, i]
    return b


def _cholesky(matrix: Array, least_pivot: float) -> tuple[Array, float]:
    """The factor, and the least noise that it needed on its diagonal."""
    for jitter in [0.0] + [_RESOLUTION * 10.0**k for k in range(1, 14)]:
        try:
            lower = np.linalg.cholesky(matrix + jitter * np.eye(len(matrix)))
        except np.linalg.LinAlgError:
            continue
        if lower.diagonal().min() >= least_pivot:
            return lower, jitter
    raise ArithmeticError("A covariance matrix is not finite.")


class _Kriging:
    """Universal kriging, in which the trend's coefficients are estimated."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.mean = _Mean(data["mean"])

    @cached_property
    def factors(self) -> tuple[Array, Array, Array]:
        """L of K = LL', and Q and R of the whitened trend."""
        lower = np.diag(self.data["diagonal"])
        if self.data["factor"] is not None:
            lower[np.tril_indices(len(lower))] = self.data["factor"]
        else:
            matrix = self.mean.kernel.between(self.mean.runs, self.mean.runs)
            np.fill_diagonal(matrix, self.data["diagonal"])
            lower = _cholesky(matrix, 0)[0]
        q, r = np.linalg.qr(_solve_lower(lower, self.data["trend"].T.copy()))
        return lower, q, r

    def at(self, x: Array, variances: bool) -> tuple[Array, Array, Array]:
        """The means, the variances if they are wanted, and the jitter in a run's noise."""
        k = self.mean.correlations(x)
        means = self.mean.at(x, k)
        if not variances:
            return means, np.zeros_like(means), 0.0
        lower, q, r = self.factors
        v = _solve_lower(lower, k)
        u = _solve_lower(r.T, _terms(self.mean.trend, x)) - np.einsum("ik,ij->kj", q, v)
        prior = self.mean.kernel.variance(self.mean.kernel.features(x))
        left = prior - np.einsum("ij,ij->j", v, v) + np.einsum("ij,ij->j", u, u)
        return means, np.maximum(0, left), self.data["jitter"]


class _Vecchia:
    """For many runs: each point kriges its nearest runs' residuals from an exact mean."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.mean = _Mean(data["mean"])
        self.features = self.mean.kernel.features(data["points"].T)
        self.coordinates = self.mean.kernel.coordinates(data["points"].T)

    def at(self, x: Array, variances: bool) -> tuple[Array, Array, Array]:
        local = np.array([self.near(point[:, None]) for point in x.T]).reshape(-1, 3).T
        shrunk = np.where(local[1] < 1, local[1] ** self.data["exponent"], local[1])
        return self.mean.at(x) + local[0], shrunk, local[2]

    def near(self, point: Array) -> tuple[float, float, float]:
        kernel, data = self.mean.kernel, self.data
        distances = ((self.coordinates - kernel.coordinates(point)) ** 2).sum(0)
        count = min(data["neighbours"], len(distances))
        nearest = np.argpartition(distances, count - 1)[:count]
        nearest = nearest[np.argsort(distances[nearest])]
        runs, features = self.features[:, nearest], kernel.features(point)
        matrix = kernel.between(runs, runs) + np.diag(data["variances"][nearest])
        lower, jitter = _cholesky(matrix, math.sqrt(_RESOLUTION))
        columns = [kernel.between(runs, features)[:, 0], np.ones(count), data["residuals"][nearest]]
        v, ones, y = _solve_lower(lower, np.column_stack(columns)).T
        constant = ones @ y / (ones @ ones)
        left = kernel.variance(features)[0] - v @ v + (1 - ones @ v) ** 2 / (ones @ ones)
        return constant + v @ (y - constant * ones), max(0.0, left), jitter


def _process(data: Data) -> _Kriging | _Vecchia:
    return _Vecchia(data) if "neighbours" in data else _Kriging(data)


# From a normal law on the transformed scale to the mean and variance of the output.

_FORWARD: dict[str, Any] = {"none": np.positive, "sqrt": np.sqrt, "log": np.log}
_BACK: dict[str, Any] = {"none": np.positive, "sqrt": np.square, "log": np.exp}
_LEGENDRE: Any = np.polynomial.legendre
_NODES, _WEIGHTS = _LEGENDRE.leggauss(24)
_ERFC = np.frompyfunc(math.erfc, 1, 1)


def _cdf(z: Array) -> Array:
    return np.asarray(_ERFC(-z / math.sqrt(2)), dtype=float) / 2


def _density(z: Array) -> Array:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def _mixture(weights: Array, means: Array, variances: Array) -> tuple[Array, Array]:
    """The mean and variance of a mixture, whose members are the rows."""
    shares = weights / weights.sum(0)
    mean = means[0] + (shares * (means - means[0])).sum(0)
    return mean, (shares * ((means - mean) ** 2 + variances)).sum(0)


def _clipped_normal(location: Array, sd: Array) -> tuple[Array, Array]:
    """The mean and variance of max(0, a normal variable)."""
    above = _cdf(location / sd)
    mean = location * above + sd * _density(location / sd)
    return mean, location * mean + sd * sd * above - mean * mean


class _Law:
    """Of a value y, where transform(y / magnitude) is normal."""

    def __init__(self, transform: str, magnitude: float, location: Array, sd: Array) -> None:
        self.transform, self.magnitude, self.location, self.sd = transform, magnitude, location, sd

    def moments(self) -> tuple[Array, Array]:
        t, square = self.location, self.sd**2
        if self.transform == "log":
            square = np.minimum(square, 1.5**2)  # Or one vague member would carry the mean off.
            mean = np.exp(t + square / 2)
            variance = mean**2 * np.expm1(square)
        elif self.transform == "sqrt":
            mean, variance = t * t + square, 2 * square * (2 * t * t + square)
        else:
            mean, variance = t, square
        return self.magnitude * mean, self.magnitude**2 * variance

    def within(self, bounds: Array) -> tuple[Array, Array]:
        """The moments once it is cut to the bounds: two point masses, and quadrature between."""
        whole, variance = self.moments()
        if not np.isfinite(bounds).any():
            return whole, variance
        mean = np.clip(whole, *bounds)
        variance = np.where(mean == whole, variance, 0)
        ends = _FORWARD[self.transform](bounds / self.magnitude)
        low, high = (np.where(np.isnan(ends), -np.inf, ends)[:, None] - self.location) / self.sd
        near = ((low > -6) | (high < 6)) & (self.sd > 0)
        low, high = low[near], high[near]
        start, end = np.maximum(low, -6), np.minimum(high, 6)
        z = np.vstack([start, end, start + (end - start) * (_NODES[:, None] + 1) / 2])
        values = self.magnitude * _BACK[self.transform](self.location[near] + self.sd[near] * z)
        values[0, low > -6], values[1, high < 6] = bounds
        inner = _WEIGHTS[:, None] * (end - start) / 2 * _density(z[2:])
        cut, spread = _mixture(np.vstack([_cdf(start), _cdf(-end), inner]), values, 0)
        beyond = np.where(low >= 6, bounds[0], bounds[1])
        mean[near] = np.where(start < end, np.clip(cut, *bounds), beyond)
        variance[near] = np.where(start < end, spread, 0)
        return mean, variance

    def keeping_moments(self, bounds: Array, noise_share: Array) -> _Law:
        """Noisy runs are within the bounds already, so cutting their noise must not move the mean."""
        if self.transform != "none":
            return self
        mean, sd = self.magnitude * self.location, self.magnitude * self.sd
        inwards = np.where(mean - bounds[0] < bounds[1] - mean, 1, -1)
        bound = np.where(inwards > 0, bounds[0], bounds[1])
        distance = inwards * (mean - bound)
        near = (noise_share > 0.05) & (distance < 3 * sd)
        share, distance, deviation = noise_share[near], distance[near], sd[near]
        cut, spread = _clipped_normal(distance, deviation)
        wanted = share * np.maximum(distance, 0.05 * deviation) + (1 - share) * cut
        spread = np.where(distance > 0, share * deviation**2 + (1 - share) * spread, spread)
        ratio = np.full_like(wanted, -4.0)  # Of the location to the sd, by bisection.
        for step in 4 / 2.0 ** np.arange(30):
            trial, variance = _clipped_normal(ratio + step, 1.0)
            ratio += step * (trial * np.sqrt(spread) < wanted * np.sqrt(variance))
        sd[near] = np.sqrt(spread / _clipped_normal(ratio, 1.0)[1])
        mean[near] = bound[near] + inwards[near] * ratio * sd[near]
        return _Law("none", 1.0, mean, sd)


# The emulators.


class _Scalar:
    """A mixture of processes for each regime. The regimes meet at jumps or at kinks."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.regimes = [[(m, _process(m["process"])) for m in own] for own in data["regimes"]]
        self.weights = [np.array([[m["weight"]] for m in own]) for own in data["regimes"]]
        self.classifiers = [_process(own) for own in data["classifiers"]]
        self.unit = max(m["magnitude"] for own in data["regimes"] for m in own)
        self.bounds = np.array(data["bounds"]) / self.unit

    def moments(self, x: Array, sd: bool) -> tuple[Array, Array]:
        """The means and, if `sd`, the standard deviations."""
        bounded = bool(np.isfinite(self.bounds).any())
        shape = self.noise_shape(x)
        laws: list[list[_Law]] = []
        for regime in self.regimes:
            laws.append([])
            for m, process in regime:
                wanted = sd or bounded or len(self.regimes) > 1 or m["transform"] != "none"
                mean, variance, jitter = process.at(x, wanted)
                noise = m["nuggets"][_level(x[m["nugget_input"]], len(m["nuggets"]))] * shape + jitter
                location = m["centre"] + m["spread"] * mean
                deviation = m["spread"] * np.sqrt(m["variance"] * (variance + noise))
                law = _Law(m["transform"], m["magnitude"] / self.unit, location, deviation)
                if bounded and not self.data["censored"]:
                    share = noise / (variance + noise) / max(1, m["calibration"])
                    law = law.keeping_moments(self.bounds, share)
                laws[-1].append(law)
        means, variances = np.stack([self.mixed(k, own) for k, own in enumerate(laws)], axis=1)
        chances = np.ones_like(means)
        if self.classifiers:
            chances = self.across_jumps(x)
        elif len(laws) > 1:
            chances, means, variances = self.across_kinks(laws, means, np.sqrt(variances))
        # Far from its own runs a regime may predict anything, so an unlikely one is left out.
        kept = ~(chances < 1e-4 * chances.sum(0))
        chances = np.where(chances.sum(0) > 0, chances * kept, 1)
        mean, variance = _mixture(chances, np.where(kept, means, 0), np.where(kept, variances, 0))
        return self.unit * np.clip(mean, *self.bounds), self.unit * np.sqrt(variance)

    def noise_shape(self, x: Array) -> Array:
        shape = self.data["noise_shape"]
        if shape is None:
            return 1.0
        return np.exp(_Mean(shape["log_variance"]).at(np.vstack([x, _Mean(shape["mean"]).at(x)])))

    def mixed(self, regime: int, laws: list[_Law]) -> tuple[Array, Array]:
        means, variances = np.stack([law.within(self.bounds) for law in laws], axis=1)
        return _mixture(self.weights[regime], means, variances)

    def across_jumps(self, x: Array) -> Array:
        """Each classifier is positive in its own regime; one serves for two regimes."""
        found = [process.at(x, True) for process in self.classifiers]
        z = [mean / np.sqrt(variance + _RESOLUTION) for mean, variance, _ in found]
        return np.nan_to_num(_cdf(np.stack(z if len(z) > 1 else [z[0], -z[0]])), nan=0.5)

    def across_kinks(self, laws: list[list[_Law]], means: Array, sds: Array) -> Array:
        """Each regime's chance of being the least or greatest, and its moments if it is (Clark)."""
        sign = 1 if self.data["border"] == "greatest" else -1
        rows = []
        for k, own in enumerate(laws):
            mean, sd, chance = means[k], sds[k], np.ones_like(sds[k])
            for rival in (j for j in range(len(laws)) if j != k):
                spread = np.maximum(np.hypot(sd, sds[rival]), 1e-150)
                z = np.clip(sign * (mean - means[rival]) / spread, -37, 37)
                beats = _cdf(z)
                shift, share = _density(z) / beats, sd / spread
                chance = chance * beats
                mean = mean + sign * sd * share * shift
                sd = sd * np.sqrt(1 - share**2 * shift * (shift + z))
            stretch = np.where(sds[k] > 0, sd / sds[k], 1)
            moved = [
                _Law("none", 1.0, mean + stretch * (centre - means[k]), stretch * np.sqrt(variance))
                for centre, variance in (law.moments() for law in own)
            ]
            certain = chance > math.exp(-1e-4)
            rows.append([chance, *np.where(certain, [means[k], sds[k] ** 2], self.mixed(k, moved))])
        return np.stack(rows, axis=1)


class _Field:
    """A mean field plus modes, each with an emulator of its coefficient."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.modes = [_Scalar(mode) for mode in data["modes"]]

    def moments(self, x: Array, sd: bool) -> tuple[Array, Array]:
        """A row for each point, and a column for each cell."""
        data, (lower, upper) = self.data, self.data["bounds"]
        found = [mode.moments(x, sd or data["transform"] != "none") for mode in self.modes]
        means, sds = np.reshape(found, (len(found), 2, x.shape[1])).transpose(1, 2, 0)
        t = data["centres"] + means @ data["loadings"].T
        deviation = np.sqrt(sds**2 @ (data["loadings"] ** 2).T + data["dropped"] ** 2)
        t = np.maximum(0, t) if data["transform"] == "sqrt" else t
        mean, variance = _Law(data["transform"], 1.0, t, deviation).moments()
        mean = np.where(data["varying"], data["magnitude"] * mean, data["centres"])
        spread = np.minimum((upper - lower) / 2, data["magnitude"] * np.sqrt(variance))
        return np.clip(mean, lower, upper), np.where(data["varying"], spread, 0 * data["centres"])
