"""SciPy on a likelihood or an ODE fit, with columns in a file of doubles, one after the other.

Prints the seconds of the fastest method that gets the estimates, and then the estimates.
"""
import sys
import time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares, minimize
from scipy.special import expit

name, path = sys.argv[1:3]
start = np.array([float(word) for word in sys.argv[3:]])
numbers = np.fromfile(path, dtype=">f8").astype(float)


def logistic():
    columns = numbers.reshape(4, -1)
    y, design = columns[0], np.vstack([np.ones(columns.shape[1]), columns[1:]])

    def mean_loss(b):
        eta = b @ design
        loss = np.maximum(eta, 0) + np.log1p(np.exp(-np.abs(eta))) - y * eta
        return loss.mean(), design @ (expit(eta) - y) / len(y)

    return [lambda m=m: minimize(mean_loss, start, jac=True, method=m).x for m in ("BFGS", "L-BFGS-B")]


def weibull():
    def mean_loss(p):
        k, s = p
        u = logs - np.log(s)
        power = np.exp(k * u)
        mean_u, mean_power = u.mean(), power.mean()
        value = mean_power - np.log(k / s) - (k - 1) * mean_u
        return value, np.array([power @ u / len(u) - 1 / k - mean_u, k / s * (1 - mean_power)])

    logs = np.log(numbers)
    return [lambda: minimize(mean_loss, start, jac=True, bounds=[(1e-3, None)] * 2).x]


def epidemic():
    t, cases = numbers.reshape(2, -1)

    def residuals(p, method):
        def rates(_, y):
            flow = p[0] * y[0] * y[1] / 1000
            return -flow, flow - p[1] * y[1]

        return solve_ivp(rates, (0, t[-1]), (999, 1), method, t, rtol=1e-8, atol=1e-8).y[1] - cases

    return [lambda m=m: least_squares(residuals, start, args=(m,)).x for m in ("RK45", "DOP853", "LSODA")]


def robertson():
    t, a, b = numbers.reshape(3, -1)

    def residuals(p):
        k1, k3, k2 = p

        def rates(_, y):
            first, second = k1 * y[0] - k3 * y[1] * y[2], k2 * y[1] ** 2
            return -first, first - second, second

        y = solve_ivp(rates, (0, t[-1]), (1, 0, 0), "LSODA", t, rtol=1e-8, atol=1e-14).y
        return np.log(np.concatenate([y[0] / a, y[1] / b]))

    return [lambda: least_squares(residuals, start, x_scale=start, diff_step=1e-5).x]


def timed(solve):
    began = time.perf_counter()
    estimates = solve()
    return time.perf_counter() - began, list(estimates)


solves = {"logistic": logistic, "weibull": weibull, "epidemic": epidemic, "robertson": robertson}[name]()
seconds, estimates = min(timed(solve) for solve in solves + solves)
print(seconds, *estimates)
