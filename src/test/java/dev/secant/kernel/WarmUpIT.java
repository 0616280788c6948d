package dev.secant.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarmUpIT {
  private static final String SOLVES =
      """
      void print(Result r) { System.out.println(r.evaluations() + " " + r.value() + " " + Arrays.hashCode(r.x())); }
      System.out.println(lastResult().x()[0]);
      var film = grid(193, 193).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
      print(minimize(film).run());
      print(minimize(film).with(lbfgs()).until(iterations(40)).run());
      print(minimize(grid(193, 193).energy("(1 + ux^2 + uy^2)^2/4 - 3*u")).run());
      print(minimize(disc(1, 0.03).energy("(ux^2 + uy^2)/2 - exp(u)")).run());
      var chain = sum(5000).add(element("a, b", "9*(a - b)^2 + (a*b - 2)^2 + a"), 4999, i -> new int[] {i, i + 1});
      print(minimize(chain).run());
      print(minimize(chain).within(-1, 1).with(interiorPoint()).run());
      double[] t = new Random(2).doubles(40_000).toArray();
      print(fit("y = a*exp(-k*t)", Map.of("t", t, "y", Arrays.stream(t).map(Math::cos).toArray())).run());
      """;

  @Test
  void theWarmUpChangesNoBitAndLeavesNoTrace(@TempDir Path folder) throws Exception {
    String first = "minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();\n";
    Files.writeString(folder.resolve("cold.jsh"), first + SOLVES);
    Files.writeString(folder.resolve("warm.jsh"), first + "warmUp();\n" + SOLVES);
    Fixtures.Outcome cold = Fixtures.secant(folder, "run", "cold.jsh");
    assertEquals(new Fixtures.Outcome(0, cold.out(), ""), cold);
    assertEquals(8, cold.out().lines().count());
    assertEquals(cold, Fixtures.secant(folder, "run", "warm.jsh"));
  }
}
