"""SciPy's L-BFGS-B on elastic-plastic torsion: scipy_bounded.py SIDE MEMORY ITERATIONS TOLERANCE

Prints seconds outside the objective, iterations, evaluations and the last value."""
import sys
import time

import numpy as np
from scipy.optimize import Bounds, minimize

side, memory, iterations = map(int, sys.argv[1:4])
width = 1 / (side + 1)
load = 8 * width * width
edge = np.minimum(np.arange(1, side + 1), np.arange(side, 0, -1)) * width
distance = np.minimum.outer(edge, edge).ravel()
inside = 0.0
first_call = None


def energy(x):
    global inside, first_call
    began = time.perf_counter()
    first_call = first_call or began  # Leaves out SciPy's slow conversion of the bounds.
    u = x.reshape(side, side)
    product = 4 * u
    product[1:] -= u[:-1]
    product[:-1] -= u[1:]
    product[:, 1:] -= u[:, :-1]
    product[:, :-1] -= u[:, 1:]
    gradient = product.ravel() - load
    value = 0.5 * np.sum(x * (gradient - load))
    inside += time.perf_counter() - began
    return value, gradient


def stepped(_):
    global outside
    outside = time.perf_counter() - first_call - inside


options = dict(maxcor=memory, maxiter=iterations, maxfun=10 * iterations, ftol=0, gtol=float(sys.argv[4]))
result = minimize(energy, np.zeros(side * side), jac=True, method="L-BFGS-B",
                  bounds=Bounds(-distance, distance), options=options, callback=stepped)
print(outside, result.nit, result.nfev, result.fun)
