package dev.secant.cluster;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.Secant;
import dev.secant.cluster.internal.Serialized;
import dev.secant.papers.cutest.Cutest;
import dev.secant.papers.gilbertlemarechal.GilbertLemarechal;
import dev.secant.papers.grattontoint.GrattonToint;
import dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther;
import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.Objective;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

/** What is sent to executors, tested without Spark. */
class SerializationTest {
  private static <T> T copy(T value) {
    return Serialized.of(value.toString(), value).open();
  }

  @Test
  void everyMethodOfTheFacadeAndThePapersKeepsItsSettings() throws ReflectiveOperationException {
    List<Object> methods = new ArrayList<>();
    for (var entry : Secant.class.getMethods()) {
      if (entry.getParameterCount() == 0 && Method.class.isAssignableFrom(entry.getReturnType())) {
        methods.add(entry.invoke(null));
      }
    }
    for (Class<?> paper :
        List.of(
            GilbertLemarechal.class,
            GrattonToint.class,
            GriewankToint.class,
            GriewankSchlenkrichWalther.class)) {
      for (Field constant : paper.getFields()) {
        if (Method.class.isAssignableFrom(constant.getType())) {
          methods.add(constant.get(null));
        }
      }
    }
    assertTrue(methods.size() > 20);
    assertAll(methods.stream().map(m -> () -> assertEquals(m.toString(), copy(m).toString())));
  }

  @Test
  void problemsAndStopsGiveTheSameRun() {
    Stop[] stops = {gradientNorm(1e-9), targetValue(-1e9), evaluations(99), iterations(3)};
    List<Objective> problems =
        List.of(
            objective("x, y", "100*(y - x^2)^2 + (1 - x)^2"),
            objective(1, (x, g) -> (g[0] = x[0] - 2) * g[0] / 2).named("coded"),
            sum(3).add(element(1, (x, g) -> g[0] = Math.exp(x[0])), 3, i -> new int[] {i}),
            grid(9, 9).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)"),
            Cutest.WOODS.problem(8).fix(0, 2),
            GriewankToint.lms(4),
            GrattonToint.MS.cells(8),
            GilbertLemarechal.EDEVB_1);
    assertAll(
        problems.stream()
            .map(
                problem ->
                    () -> {
                      Result here = minimize(problem).until(stops).run();
                      Result there = minimize(copy(problem)).until(copy(stops)).run();
                      assertEquals(here.method(), there.method());
                      assertArrayEquals(here.x(), there.x(), problem.name());
                    }));
  }

  @Test
  void equationsAndMatricesAreSerializable() {
    var meet = copy(equations("x, y", "x^2 + y^2 = 4", "x*y = 1").named("meet"));
    assertTrue(solve(meet).from(2, 0).run().converged());
    var matrix = new DMatrixRMaj(new double[][] {{4, 1}, {1, 3}});
    var system = (LinearSystem) solve(matrix, new double[] {1, 2}).run().problem();
    assertArrayEquals(new double[] {5, 4}, copy(system).matrix().apply(new double[] {1, 1}));
  }

  @Test
  void whatCannotBeSerializedIsRefusedWithTheRemedy() {
    Stop own = Stop.when("own", at -> false);
    String message = assertThrows(IllegalArgumentException.class, () -> copy(own)).getMessage();
    assertTrue(message.contains("a lambda") && message.contains("until(s -> ...)"), message);
  }

  @Test
  void withoutSparkTheOptionIsNamed() {
    var refusal = assertThrows(IllegalStateException.class, () -> Cluster.spark("local[2]"));
    assertTrue(refusal.getMessage().contains("--spark"));
  }
}
