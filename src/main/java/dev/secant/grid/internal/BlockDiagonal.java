package dev.secant.grid.internal;

import dev.secant.linalg.LinearOperator;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** One operator for each field, where the fields are free on different sides. */
public record BlockDiagonal(List<LinearOperator> blocks) implements LinearOperator {
  /** An operator between two levels, from those between their {@link Box#blocks}. */
  public static LinearOperator byField(
      Box from, Box to, BiFunction<Box, Box, LinearOperator> block) {
    return from.isUniform()
        ? block.apply(from, to)
        : new BlockDiagonal(
            IntStream.range(0, from.fields())
                .mapToObj(field -> block.apply(from.field(field), to.field(field)))
                .toList());
  }

  @Override
  public int rows() {
    return blocks.stream().mapToInt(LinearOperator::rows).sum();
  }

  @Override
  public int columns() {
    return blocks.stream().mapToInt(LinearOperator::columns).sum();
  }

  @Override
  public LinearOperator transposed() {
    return new BlockDiagonal(blocks.stream().map(LinearOperator::transposed).toList());
  }

  @Override
  public void apply(double[] vector, double[] product) {
    Transfer.requireLengths(this, vector, product);
    int row = 0;
    int column = 0;
    for (LinearOperator block : blocks) {
      double[] part = block.apply(Arrays.copyOfRange(vector, column, column + block.columns()));
      System.arraycopy(part, 0, product, row, part.length);
      row += block.rows();
      column += block.columns();
    }
  }
}
