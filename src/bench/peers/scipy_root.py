"""scipy.optimize.root on the problems of Griewank, Schlenkrich and Walther, until |F| <= 1e-10.

scipy_root.py hybr              evaluations from the 16 starts of the Moré problems, 0 for a failure
scipy_root.py survey PROBLEM N  every matrix-free method, each for 3 s at most
scipy_root.py METHOD PROBLEM N REPEATS   the least seconds of the repeats, and the evaluations
"""
import sys
import time
import warnings

import numpy as np
from scipy.optimize import root

TOLERANCE = 1e-10
MATRIX_FREE = "df-sane krylov anderson broyden1 broyden2 diagbroyden linearmixing excitingmixing".split()
warnings.simplefilter("ignore")


def rosenbrock(n):
    def f(x):
        return np.column_stack([10 * (x[1::2] - x[::2] ** 2), 1 - x[::2]]).ravel()
    return f, np.tile([-1.2, 1], n // 2)


def powell(n):
    def f(x):
        a, b, c, d = x.reshape(-1, 4).T
        return np.column_stack([a + 10 * b, 5**0.5 * (c - d), (b - 2 * c) ** 2, 10**0.5 * (a - d) ** 2]).ravel()
    return f, np.tile([3.0, -1, 0, 1], n // 4)


def trigonometric(n):
    def f(x):
        versine = 2 * np.sin(x / 2) ** 2
        return versine.sum() + np.arange(1, n + 1) * versine - np.sin(x)
    return f, np.full(n, 1 / n)


def brown(n):
    return lambda x: np.append(x[:-1] + x.sum() - (n + 1), x.prod() - 1), np.full(n, 0.5)


def boundary(n):
    t = np.arange(1, n + 1) / (n + 1)
    return lambda x: np.convolve(x, [-1, 2, -1], "same") + (x + t + 1) ** 3 / (2 * (n + 1) ** 2), t * (t - 1)


def integral(n):
    t = np.arange(1, n + 1) / (n + 1)

    def f(x):
        cubes = (x + t + 1) ** 3
        later = np.cumsum(((1 - t) * cubes)[::-1])[::-1] - (1 - t) * cubes
        return x + ((1 - t) * np.cumsum(t * cubes) + t * later) / (2 * (n + 1))
    return f, t * (t - 1)


def tridiagonal(n):
    def f(x):
        out = (3 - 2 * x) * x + 1
        out[1:] -= x[:-1]
        out[:-1] -= 2 * x[1:]
        return out
    return f, np.full(n, -1.0)


def banded(n):
    return lambda x: x * (2 + 5 * x * x) + 1 - np.convolve(x * (1 + x), [1, 0, 1, 1, 1, 1, 1])[1:n + 1], np.full(n, -1.0)


def cuberoot(n):
    d = round(n**0.5)
    target = 2 * np.eye(d) - np.eye(d, k=1) - np.eye(d, k=-1)

    def f(x):
        matrix = x.reshape(d, d)
        return (matrix @ matrix @ matrix - target).ravel()
    return f, np.eye(d).ravel()


class Ended(Exception):
    pass


def solve(method, f, start, seconds):
    """Returns the seconds and the evaluations, or 0 evaluations for a failure."""
    count = 0
    began = time.perf_counter()

    def counted(x):
        nonlocal count
        count += 1
        values = f(x)
        if method == "hybr" and np.linalg.norm(values) <= TOLERANCE:  # hybr has no such test
            raise Ended(True)
        if time.perf_counter() - began > seconds:
            raise Ended(False)
        return values

    options = {
        "hybr": dict(xtol=0, maxfev=20000),
        "df-sane": dict(ftol=0, fatol=TOLERANCE, maxfev=20000),
    }.get(method, dict(fatol=TOLERANCE, tol_norm=np.linalg.norm, maxiter=2000))
    try:
        solved = np.linalg.norm(root(counted, start, method=method, options=options).fun) <= TOLERANCE
    except Ended as end:
        solved = end.args[0]
    except (ValueError, OverflowError, np.linalg.LinAlgError):
        solved = False
    return time.perf_counter() - began, count if solved else 0


if sys.argv[1] == "hybr":
    starts = [(rosenbrock, 1, 100), (powell, 1, 100), (trigonometric, 0.5, -10), (brown, 1, 20),
              (boundary, 1, 100), (integral, 1, 100), (tridiagonal, 1, 100), (banded, 1, 10)]
    counts = []
    for problem, *factors in starts:
        function, x0 = problem(10 if problem is brown else 1000)
        counts += [solve("hybr", function, factor * x0, np.inf)[1] for factor in factors]
    print(*counts)
else:
    function, x0 = dict(tridiagonal=tridiagonal, cuberoot=cuberoot)[sys.argv[2]](int(sys.argv[3]))
    if sys.argv[1] == "survey":
        for name in MATRIX_FREE:
            elapsed, evaluations = solve(name, function, x0, 3)
            print(f"  {name}:", f"{elapsed:.4f} s, {evaluations} evaluations" if evaluations else "not solved")
    else:
        print(*min(solve(sys.argv[1], function, x0, 20) for _ in range(int(sys.argv[4]))))
