package dev.secant.method.constrained;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.method.constrained.HockSchittkowski.Case;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AugmentedLagrangianTest {
  @Test
  void reachesThePublishedOptima() {
    for (Minimizer method :
        List.of(augmentedLagrangian(), augmentedLagrangian().minimizer(newton()))) {
      for (Case known : HockSchittkowski.all()) {
        Result result = solve(known.problem()).with(method).run();
        assertTrue(result.converged(), result::toString);
        if (!known.problem().name().equals("HS15")) { // It has a second local minimum, of 360.4.
          assertEquals(
              known.optimum(),
              result.value(),
              1e-6 * Math.max(1, Math.abs(known.optimum())),
              result::toString);
        }
      }
    }
  }

  @Test
  void agreesWithTheInteriorPointMethodOnAGrid() {
    var square = grid(33, 33);
    var drop =
        minimize(square.energy("sqrt(1 + ux^2 + uy^2)")).subjectTo(square.energy("u"), 0.05, 0.05);
    var dome = maximize(square.energy("u")).subjectTo(square.energy("ux^2 + uy^2"), 0, 1);
    for (Minimization sentence : List.of(drop, drop.within(0, 0.08), dome)) {
      Result direct = sentence.with(interiorPoint()).run();
      Result result = sentence.with(augmentedLagrangian()).run();
      assertTrue(direct.converged() && result.converged(), () -> direct + "\n" + result);
      assertEquals(direct.value(), result.value(), 1e-8);
      assertArrayEquals(direct.multipliers(), result.multipliers(), 1e-5);
      assertTrue(result.iterations() < 60, result::toString);
    }
  }

  @Test
  void isTheDefaultForOneIntegralOverALargeGrid() {
    var square = grid(129, 129);
    Result result =
        minimize(square.energy("(ux^2 + uy^2)/2")).subjectTo(square.energy("u"), 1, 1).run();
    assertEquals("augmented Lagrangian", result.method());
    assertTrue(result.converged(), result::toString);
    // The reciprocal of the integral of the torsion function of the unit square, 0.035144.
    assertEquals(1 / 0.035144, result.multipliers()[0], 0.01);
  }

  @Test
  void reportsInfeasibleAndUnboundedProblems() {
    var line = minimize(objective("x, y", "x + y^2")).with(augmentedLagrangian());
    assertEquals(Status.INFEASIBLE, line.subjectTo("x >= 2", "x <= 1").run().status());
    assertEquals(Status.UNBOUNDED, line.subjectTo("y >= 1").run().status());
  }

  @Test
  void isNotFooledByASymmetricStart() {
    Result result =
        minimize(objective("x, y", "x*y"))
            .subjectTo("x^2 + y^2 = 1")
            .from(1, 1)
            .with(augmentedLagrangian())
            .run();
    assertEquals(-0.5, result.value(), 1e-7, result::toString);
  }

  /** Uzawa's method for equations, as a user might write it. */
  private record Uzawa(double rate) implements Minimizer {
    @Override
    public String name() {
      return "Uzawa";
    }

    @Override
    public boolean supportsConstraints() {
      return true;
    }

    @Override
    public Stepper start(Run<Objective> run) {
      ConstrainedProblem problem = ConstrainedProblem.of(run.problem());
      return new Stepper() {
        final double[] x = run.start();
        final double[] y = new double[problem.constraints().outputs()];
        final double[] gradient = new double[x.length];
        double value = run.evaluate(problem, x, gradient);

        @Override
        public void step() {
          Arrays.setAll(x, j -> x[j] - rate * gradient[j]);
          double[] values = problem.constraints().value(x);
          Arrays.setAll(y, i -> y[i] - rate * (values[i] - problem.lowerSides()[i]));
          value = run.evaluate(problem, x, gradient);
          double[] force = problem.constraints().jacobian(x).transposed().apply(y);
          Arrays.setAll(gradient, j -> gradient[j] - force[j]);
        }

        @Override
        public double[] x() {
          return x;
        }

        @Override
        public double value() {
          return value;
        }

        @Override
        public Optional<double[]> gradient() {
          return Optional.of(gradient);
        }

        @Override
        public Optional<double[]> multipliers() {
          return Optional.of(y);
        }
      };
    }
  }

  @Test
  void aUsersMethodIsJudgedBesideOurs() {
    var problem = maximize(objective("x, y", "-x^2 - y^2")).subjectTo("x + y = 2").problem();
    for (Result result :
        compare(problem)
            .with(new Uzawa(0.2), interiorPoint(), augmentedLagrangian())
            .run()
            .results()) {
      assertTrue(result.converged(), result::toString);
      assertEquals(-2, result.value(), 1e-7);
      assertEquals(-2, result.multipliers()[0], 1e-6);
    }
  }
}
