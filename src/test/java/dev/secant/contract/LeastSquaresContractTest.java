package dev.secant.contract;

import static dev.secant.Secant.*;

import dev.secant.dsl.LeastSquares;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LeastSquaresSolver;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

class LeastSquaresContractTest extends RunContract {
  private static final VectorFunction VALLEY = residuals("x, y", "10*(y - x^2)", "1 - x", "y/10");

  @Override
  List<Subject<?>> subjects() {
    LeastSquaresSolver damped = LevenbergMarquardt.standard();
    return List.of(
        subject("Levenberg-Marquardt", true, sentence -> sentence.with(damped)),
        subject("Levenberg-Marquardt, differenced", false, sentence -> sentence.with(damped)),
        subject("Levenberg-Marquardt, bounded", false, sentence -> sentence.within(-1.2, 0.5)),
        subject("Gauss-Newton", true, sentence -> sentence.with(gaussNewton())),
        subject("Gauss-Newton, differenced", false, sentence -> sentence.with(gaussNewton())));
  }

  private static Subject<LeastSquares> subject(
      String name, boolean exact, UnaryOperator<LeastSquares> words) {
    return new Subject<>(
        name,
        hook -> words.apply(leastSquares(hooked(hook, exact)).from(-1.2, 1)),
        LeastSquares::run,
        x -> Arrays.stream(VALLEY.value(x)).map(f -> f * f / 2).sum());
  }

  private static VectorFunction hooked(Runnable hook, boolean exact) {
    VectorFunction values =
        residuals(
            2,
            3,
            (x, f) -> {
              hook.run();
              VALLEY.evaluate(x, f);
            });
    return exact ? values.tangent(VALLEY::applyTangent).adjoint(VALLEY::applyAdjoint) : values;
  }
}
