package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.LinearOperator;
import java.util.function.ObjIntConsumer;
import org.ejml.data.DMatrixSparseCSC;

/** An operator written out as a matrix, by one product for each column. */
public final class Columns {
  private Columns() {}

  /** Hands each column and its index to the sink, in an array that the next column reuses. */
  public static void each(
      LinearOperator operator, Runnable beforeProduct, ObjIntConsumer<double[]> sink) {
    double[] unit = new double[operator.columns()];
    double[] column = new double[operator.rows()];
    for (int j = 0; j < unit.length; j++) {
      beforeProduct.run();
      unit[j] = 1;
      operator.apply(unit, column);
      unit[j] = 0;
      sink.accept(column, j);
    }
  }

  /** The operator's nonzeros. */
  public static DMatrixSparseCSC sparse(LinearOperator operator, Runnable beforeProduct) {
    SparseBuilder builder = new SparseBuilder(operator.rows(), operator.columns());
    each(operator, beforeProduct, (column, j) -> builder.addColumn(j, column));
    return builder.build();
  }
}
