package dev.secant.formula.internal.terms;

import java.util.List;

/**
 * Outputs that are each a constant plus the uses assigned to them.
 *
 * <p>A function is a list of layers. The last gives its outputs. The outputs of the others are
 * intermediates, such as the sum in log(sum(...)): they are numbered after the n variables, layer
 * by layer, and later layers take them as variables.
 *
 * @param constants one for each output
 */
public record Layer(List<TermGroup> groups, double[] constants) {
  /** The number of outputs. */
  public int outputs() {
    return constants.length;
  }

  /** The number of uses in all groups. */
  public long uses() {
    return groups.stream().mapToLong(TermGroup::count).sum();
  }

  /** Whether output k is use k and nothing else, as in most families of equations. */
  public boolean hasOneUseForEachOutput() {
    int next = 0;
    for (TermGroup group : groups) {
      for (int output : group.outputs()) {
        if (output != next++ || constants[output] != 0) {
          return false;
        }
      }
    }
    return next == outputs();
  }
}
