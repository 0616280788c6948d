package dev.secant.method.krylov;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * Random systems in random units. Each matrix is a product FG of full-rank factors, so its shortest
 * least-squares solution Gᵀ(GGᵀ)⁻¹(FᵀF)⁻¹Fᵀb can be computed with 150 digits.
 */
final class ScaledSystems {
  private static final MathContext DIGITS = new MathContext(150);

  enum Family {
    DENSE,
    SPARSE,
    LAPLACIAN,
    SADDLE_POINT,
    HILBERT,
    TALL,
    WIDE,
    LOW_RANK,
    NEUMANN
  }

  record Case(
      Family family, DMatrixRMaj matrix, double[] b, double[] x, int rank, boolean consistent) {
    double error(double[] found) {
      double error = 0;
      for (int j = 0; j < x.length; j++) {
        error = Math.max(error, Math.abs(found[j] - x[j]));
      }
      return error == 0 ? 0 : error / Arrays.stream(x).map(Math::abs).max().orElseThrow();
    }
  }

  private ScaledSystems() {}

  /** A system whose rows and columns are scaled by up to 10^±decades. */
  static Case of(Family family, int decades, Random random) {
    int n = 3 + random.nextInt(12);
    int extra = 1 + random.nextInt(5);
    BigDecimal[][] left =
        switch (family) {
          case DENSE -> sparse(n, n, 1, random);
          case SPARSE -> sparse(n, n, 0.2, random);
          case LAPLACIAN -> matrix(n, n, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
          case SADDLE_POINT -> saddlePoint(n, random);
          case HILBERT -> hilbert(n);
          case TALL -> sparse(n + extra, n, 0.5, random);
          case WIDE -> identity(n);
          case LOW_RANK -> sparse(n + extra, n, 0.5, random);
          case NEUMANN -> matrix(n + 1, n, (i, j) -> i == j ? 1 : i == j + 1 ? -1 : 0);
        };
    BigDecimal[][] right =
        switch (family) {
          case WIDE, LOW_RANK -> transpose(sparse(n + extra + random.nextInt(2), n, 0.5, random));
          case NEUMANN -> transpose(left);
          default -> identity(left[0].length);
        };
    int mode = random.nextInt(4);
    BigDecimal[][] rows = scales(left.length, mode == 0 ? 0 : decades, random);
    BigDecimal[][] columns =
        mode == 3 && left.length == right[0].length
            ? rows
            : scales(right[0].length, mode == 1 ? 0 : decades, random);
    boolean consistent = left.length == left[0].length || random.nextBoolean();
    BigDecimal[][] unscaled =
        matrix(consistent ? right[0].length : left.length, 1, (i, j) -> 1 + random.nextInt(999));
    BigDecimal[][] b = times(rows, consistent ? times(left, times(right, unscaled)) : unscaled);
    BigDecimal[][] f = times(rows, left);
    BigDecimal[][] g = times(right, columns);
    BigDecimal[][] y = solve(times(transpose(f), f), times(transpose(f), b));
    BigDecimal[][] x = times(transpose(g), solve(times(g, transpose(g)), y));
    return new Case(
        family, rounded(times(f, g)), rounded(b).data, rounded(x).data, g.length, consistent);
  }

  /** Of full column rank, since modulo 101 it is a diagonal matrix with its rows shuffled. */
  private static BigDecimal[][] sparse(int rows, int columns, double density, Random random) {
    BigDecimal[][] matrix =
        matrix(
            rows,
            columns,
            (i, j) ->
                i == j
                    ? 1 + random.nextInt(100) + 101 * random.nextInt(9)
                    : random.nextDouble() < density ? 101 * (random.nextInt(19) - 9) : 0);
    Collections.shuffle(Arrays.asList(matrix), random);
    return matrix;
  }

  private static BigDecimal[][] saddlePoint(int n, Random random) {
    BigDecimal[][] constraints = sparse(n, n / 2, 0.4, random);
    return matrix(
        n + n / 2,
        n + n / 2,
        (i, j) ->
            Math.max(i, j) < n
                ? (i == j ? 400 : Math.abs(i - j) == 1 ? -100 : 0)
                : Math.min(i, j) < n
                    ? constraints[Math.min(i, j)][Math.max(i, j) - n].intValue()
                    : 0);
  }

  private static BigDecimal[][] hilbert(int n) {
    BigDecimal[][] matrix = matrix(n + 2, n + 2, (i, j) -> i + j + 1);
    for (BigDecimal[] row : matrix) {
      Arrays.setAll(row, j -> BigDecimal.ONE.divide(row[j], DIGITS));
    }
    return matrix;
  }

  private static BigDecimal[][] scales(int size, int decades, Random random) {
    BigDecimal[][] diagonal = identity(size);
    for (int i = 0; i < size; i++) {
      diagonal[i][i] = BigDecimal.valueOf(Math.pow(10, decades * (2 * random.nextDouble() - 1)));
    }
    return diagonal;
  }

  private static BigDecimal[][] identity(int size) {
    return matrix(size, size, (i, j) -> i == j ? 1 : 0);
  }

  private static BigDecimal[][] matrix(int rows, int columns, IntBinaryOperator entry) {
    BigDecimal[][] matrix = new BigDecimal[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        matrix[i][j] = BigDecimal.valueOf(entry.applyAsInt(i, j));
      }
    }
    return matrix;
  }

  private static BigDecimal[][] transpose(BigDecimal[][] a) {
    BigDecimal[][] transpose = new BigDecimal[a[0].length][];
    Arrays.setAll(transpose, j -> Arrays.stream(a).map(row -> row[j]).toArray(BigDecimal[]::new));
    return transpose;
  }

  private static BigDecimal[][] times(BigDecimal[][] a, BigDecimal[][] b) {
    BigDecimal[][] product = matrix(a.length, b[0].length, (i, j) -> 0);
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        addMultiple(a[i][k], b[k], product[i]);
      }
    }
    return product;
  }

  private static void addMultiple(BigDecimal factor, BigDecimal[] row, BigDecimal[] sum) {
    for (int j = 0; j < row.length && factor.signum() != 0; j++) {
      sum[j] = row[j].signum() == 0 ? sum[j] : sum[j].add(factor.multiply(row[j]), DIGITS);
    }
  }

  /** Gauss-Jordan elimination of a positive definite matrix, in place. */
  private static BigDecimal[][] solve(BigDecimal[][] a, BigDecimal[][] b) {
    for (int k = 0; k < a.length; k++) {
      for (int i = 0; i < a.length; i++) {
        BigDecimal factor = i == k ? BigDecimal.ZERO : a[i][k].divide(a[k][k], DIGITS).negate();
        addMultiple(factor, a[k], a[i]);
        addMultiple(factor, b[k], b[i]);
      }
    }
    for (int k = 0; k < a.length; k++) {
      b[k][0] = b[k][0].divide(a[k][k], DIGITS);
    }
    return b;
  }

  private static DMatrixRMaj rounded(BigDecimal[][] a) {
    return new DMatrixRMaj(
        Arrays.stream(a)
            .map(row -> Arrays.stream(row).mapToDouble(BigDecimal::doubleValue).toArray())
            .toArray(double[][]::new));
  }
}
