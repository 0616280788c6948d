package dev.secant.linalg.internal.dense;

/** The D of LDLᵀ: blocks of order 1 and 2, each stored at the indices of its variables. */
public final class BlockDiagonal {
  private final double[] diagonal;
  private final double[] offDiagonal;

  /** The other variable of a block of order 2, or else the variable itself. */
  private final int[] partners;

  public BlockDiagonal(int size) {
    diagonal = new double[size];
    offDiagonal = new double[size];
    partners = new int[size];
  }

  void set(int variable, double pivot) {
    diagonal[variable] = pivot;
    partners[variable] = variable;
  }

  /** Sets a nonsingular block [a b; b c] with b ≠ 0. */
  void set(int first, int second, double a, double b, double c) {
    diagonal[first] = a;
    diagonal[second] = c;
    offDiagonal[first] = b;
    offDiagonal[second] = b;
    partners[first] = second;
    partners[second] = first;
  }

  /** Overwrites x with D⁺x, which is zero at a zero pivot. */
  public void solve(double[] x) {
    for (int i = 0; i < diagonal.length; i++) {
      int j = partners[i];
      if (j == i) {
        x[i] = diagonal[i] == 0 ? 0 : x[i] / diagonal[i];
      } else if (j > i) {
        double b = offDiagonal[i];
        double a = diagonal[i] / b;
        double c = diagonal[j] / b;
        double divisor = b * (a * c - 1);
        double first = x[i];
        x[i] = (c * first - x[j]) / divisor;
        x[j] = (a * x[j] - first) / divisor;
      }
    }
  }

  /**
   * One eigenvalue for each variable. A block of order 2 has its smaller one at the smaller index.
   */
  public double eigenvalue(int i) {
    int j = partners[i];
    if (j == i) {
      return diagonal[i];
    }
    double b = offDiagonal[i];
    double mean = (diagonal[i] + diagonal[j]) / 2;
    double half = (diagonal[i] - diagonal[j]) / 2;
    // The eigenvalue nearer zero comes from the determinant, which avoids cancellation.
    double far = mean + Math.copySign(Math.sqrt(half * half + b * b), mean);
    double near = (diagonal[i] * diagonal[j] - b * b) / far;
    return i < j ? Math.min(far, near) : Math.max(far, near);
  }

  /** Writes an eigenvector for {@link #eigenvalue} into a vector of zeros. */
  public void eigenvector(int i, double[] x) {
    int j = partners[i];
    if (j == i) {
      x[i] = 1;
      return;
    }
    double first = eigenvalue(i) - diagonal[i];
    double second = eigenvalue(i) - diagonal[j];
    boolean fromFirstRow = Math.abs(first) > Math.abs(second);
    x[i] = fromFirstRow ? offDiagonal[i] : second;
    x[j] = fromFirstRow ? first : offDiagonal[i];
  }
}
