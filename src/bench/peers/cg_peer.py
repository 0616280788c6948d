"""SciPy's cg on the 5-point Laplacian of a square grid. Prints seconds, iterations, residual."""
import inspect
import sys
import time

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import cg

side, tolerance, stride = int(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])
line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
matrix = sparse.kronsum(line, line, format="csr")
b = np.sin(np.arange(side * side, dtype=float) ** 2)
nodes = np.arange(side * side)
order = np.argsort(nodes - nodes % 64 + nodes % 64 * stride % 64)  # shuffles each run of 64 nodes
matrix, b = matrix[order][:, order], b[order]
matrix.sort_indices()
steps = []
relative = "rtol" if "rtol" in inspect.signature(cg).parameters else "tol"
began = time.perf_counter()
x, _ = cg(matrix, b, atol=0, callback=lambda _: steps.append(1), **{relative: tolerance})
seconds = time.perf_counter() - began
print(seconds, len(steps), np.linalg.norm(b - matrix @ x) / np.linalg.norm(b))
