package dev.secant.problem;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Anything with unknowns to find. Problems are immutable, and several runs may share one.
 *
 * <p>A problem is {@code Serializable} only so that it can be sent to a cluster that runs the same
 * version of Secant. Its serial form is no storage format and may change in any release. One that
 * holds code or working memory may refuse to be serialized.
 */
public interface Problem extends Serializable {
  /** The number of unknowns. */
  int size();

  /** A short name for tables, plots and messages. */
  String name();

  /** The names of the unknowns, or an empty list if they go by index. */
  default List<String> variables() {
    return List.of();
  }

  /** A new copy of the point where a run starts when it is given none. */
  default Optional<double[]> start() {
    return Optional.empty();
  }

  /**
   * What the problem offers beyond its values, such as its {@link Hessian}, its elements or its
   * grid hierarchy. Methods ask for what they need.
   */
  default <S extends Structure> Optional<S> structure(Class<S> kind) {
    return kind.isInstance(this) ? Optional.of(kind.cast(this)) : Optional.empty();
  }

  /**
   * Explains why the value or a derivative is not finite at a point, where the problem can tell: a
   * formula names the term at fault.
   */
  default Optional<String> diagnose(double[] x) {
    return Optional.empty();
  }
}
