package dev.secant.problem.internal;

import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A problem with things that a user added to it. It forwards everything else to its base. */
public interface Annotated<P extends Problem> extends Problem {
  /** The problem without additions. */
  P base();

  /** The start that was added, if any. */
  double @Nullable [] givenStart();

  @Override
  default int size() {
    return base().size();
  }

  @Override
  default List<String> variables() {
    return base().variables();
  }

  @Override
  default Optional<double[]> start() {
    return Optional.ofNullable(givenStart()).map(double[]::clone).or(base()::start);
  }

  @Override
  default <S extends Structure> Optional<S> structure(Class<S> kind) {
    return base().structure(kind);
  }

  @Override
  default Optional<String> diagnose(double[] x) {
    return base().diagnose(x);
  }
}
