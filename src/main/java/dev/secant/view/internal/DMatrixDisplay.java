package dev.secant.view.internal;

import java.util.Map;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;

/** An EJML matrix. Entries that a sparse one does not store show as dots. */
final class DMatrixDisplay implements Display<DMatrix> {
  @Override
  public Class<DMatrix> type() {
    return DMatrix.class;
  }

  @Override
  public Map<String, String> show(DMatrix matrix) {
    int rows = matrix.getNumRows();
    int columns = matrix.getNumCols();
    String kind =
        matrix instanceof DMatrixSparse sparse
            ? "sparse, " + Numbers.count(sparse.getNonZeroLength(), "stored value")
            : "dense";
    return Card.plain()
        .heading(Numbers.count(rows) + " × " + Numbers.count(columns) + " matrix", kind)
        .sheet(ArrayCards.matrix(rows, columns, (i, j) -> entry(matrix, i, j)))
        .bundle();
  }

  private static String entry(DMatrix matrix, int i, int j) {
    return matrix instanceof DMatrixSparse sparse && !sparse.isAssigned(i, j)
        ? "·"
        : Numbers.format(matrix.get(i, j));
  }
}
