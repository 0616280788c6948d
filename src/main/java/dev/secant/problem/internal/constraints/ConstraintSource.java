package dev.secant.problem.internal.constraints;

import dev.secant.formula.internal.Formula;
import dev.secant.problem.VectorFunction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Constraints as the user stated them. Two sources are equal if they state the same thing. */
public sealed interface ConstraintSource extends Serializable {
  /** A relation or a family of them, to be read against the objective's names. */
  record Text(Formula formula) implements ConstraintSource {}

  /** lower ≤ function(x) ≤ upper. The arrays are shared, and must not change. */
  final class Block implements ConstraintSource {
    private static final long serialVersionUID = 1;

    private final VectorFunction function;
    private final double[] lower;
    private final double[] upper;
    private final List<String> names;

    /**
     * Checks the sides.
     *
     * @param names one for each output, or none to name them after the function
     */
    public Block(VectorFunction function, double[] lower, double[] upper, List<String> names) {
      this.function = function;
      this.lower = lower;
      this.upper = upper;
      this.names = names;
      int count = function.outputs();
      if (lower.length != count || upper.length != count) {
        throw new IllegalArgumentException(
            "%s has %s outputs, but there are %s lower and %s upper sides; give one of each for every output."
                .formatted(function.name(), count, lower.length, upper.length));
      }
      if (!names.isEmpty() && names.size() != count) {
        throw new IllegalArgumentException(
            "There are %s names for %s constraints.".formatted(names.size(), count));
      }
      for (int i = 0; i < count; i++) {
        if (!(lower[i] <= upper[i])
            || lower[i] == Double.POSITIVE_INFINITY
            || upper[i] == Double.NEGATIVE_INFINITY) {
          throw new IllegalArgumentException(
              "No number lies within [%s, %s], the sides of %s. Give lower ≤ upper, with an infinity for an open side."
                  .formatted(lower[i], upper[i], name(i)));
        }
      }
    }

    public VectorFunction function() {
      return function;
    }

    public double[] lower() {
      return lower;
    }

    public double[] upper() {
      return upper;
    }

    /** The name of an output. */
    public String name(int output) {
      if (!names.isEmpty()) {
        return names.get(output);
      }
      return lower.length == 1 ? function.name() : function.name() + "[" + output + "]";
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Block block
          && function.equals(block.function)
          && Arrays.equals(lower, block.lower)
          && Arrays.equals(upper, block.upper);
    }

    @Override
    public int hashCode() {
      return 31 * Arrays.hashCode(lower) + Arrays.hashCode(upper);
    }
  }
}
