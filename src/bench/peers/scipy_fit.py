"""SciPy's curve_fit on rows in a file of doubles: all t, then all y.

Prints seconds with differences, seconds with a hand-written Jacobian, estimates, standard errors.
"""
import sys
import time

import numpy as np
from scipy.optimize import curve_fit


def decay(t, a, k, c):
    return a * np.exp(-k * t) + c


def decay_jacobian(t, a, k, c):
    e = np.exp(-k * t)
    return np.array([e, -a * t * e, np.ones_like(t)])


def peak(t, a, k, b, m, s):
    return a * np.exp(-k * t) + b * np.exp(-((t - m) / s) ** 2)


def peak_jacobian(t, a, k, b, m, s):
    e, z = np.exp(-k * t), (t - m) / s
    g = np.exp(-z * z)
    by_m = 2 * b / s * z * g
    return np.array([e, -a * t * e, g, by_m, by_m * z])


model, jacobian = {"decay": (decay, decay_jacobian), "peak": (peak, peak_jacobian)}[sys.argv[1]]
t, y = np.fromfile(sys.argv[2], dtype=">f8").astype(float).reshape(2, -1)
start = [float(word) for word in sys.argv[3:]]


def timed(**options):
    began = time.perf_counter()
    answer = curve_fit(model, t, y, start, **options)
    return time.perf_counter() - began, answer


timed()  # Not counted: it faults in the pages and libraries.
plain, (estimates, covariance) = timed()
exact, _ = timed(jac=jacobian, col_deriv=True)
print(plain, exact, *estimates, *np.sqrt(np.diag(covariance)))
