package dev.secant.linalg.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.junit.jupiter.api.Test;

class SparseBuilderTest {
  @Test
  void entriesInAnyOrderAddUpAsInADenseMatrix() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int rows = 1 + random.nextInt(9);
      int columns = 1 + random.nextInt(9);
      double[] values = random.doubles(random.nextInt(60)).toArray();
      DMatrixRMaj expected = new DMatrixRMaj(rows, columns);
      DMatrixSparseTriplet triplets = new DMatrixSparseTriplet(rows, columns, 0);
      SparseBuilder places = new SparseBuilder(rows, columns, 0);
      for (double value : values) {
        int i = random.nextInt(rows);
        int j = random.nextInt(columns);
        expected.add(i, j, value);
        triplets.addItem(i, j, value);
        places.add(i, j);
      }
      DMatrixSparseCSC built = SparseBuilder.copyOf(triplets);
      assertTrue(SparseBuilder.isCompressed(built));
      assertArrayEquals(expected.data, new DMatrixRMaj(built).data);
      SparsePattern pattern = places.pattern();
      assertTrue(pattern.matches(built));
      DMatrixSparseCSC assembled = pattern.zeros();
      for (int k = 0; k < values.length; k++) {
        assembled.nz_values[pattern.positions()[k]] += values[k];
      }
      assertArrayEquals(built.nz_values, assembled.nz_values);
      DMatrixSparseCSC written = Columns.sparse(LinearOperator.of(expected), () -> {});
      assertArrayEquals(expected.data, new DMatrixRMaj(written).data);
    }
  }

  @Test
  void rowsWithoutEntriesTakeNoMemory() {
    SparseBuilder builder = new SparseBuilder(Integer.MAX_VALUE, 1);
    for (int row : new int[] {2_000_000_000, 65_536, 7, 2_000_000_000}) {
      builder.add(row, 0, 1);
    }
    DMatrixSparseCSC matrix = builder.build();
    assertArrayEquals(new int[] {7, 65_536, 2_000_000_000}, matrix.nz_rows);
    assertEquals(2, matrix.nz_values[2]);
  }
}
