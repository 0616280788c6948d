"""Solves Ax = A·1 by SuperLU with SciPy's defaults, and prints seconds, error and the factors' entries."""
import sys
import time

import numpy as np
from scipy.io import mmread
from scipy.sparse.linalg import splu

matrix = mmread(sys.argv[1]).tocsc()
b = matrix @ np.ones(matrix.shape[0])
began = time.perf_counter()
factors = splu(matrix)
x = factors.solve(b)
print(time.perf_counter() - began, np.abs(x - 1).max(), factors.nnz)
