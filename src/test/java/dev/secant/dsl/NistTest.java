package dev.secant.dsl;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.secant.Secant;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * NIST's Statistical Reference Datasets for nonlinear regression, with default settings, from both
 * starts and from none.
 */
class NistTest {
  private static final Path FOLDER = Path.of("..", "shared", "data", "nist");

  private static final String MODELS =
      """
      BoxBOD: b1*(1 - exp(-b2*x))
      Chwirut2: exp(-b1*x)/(b2 + b3*x)
      ENSO: b1 + b2*cos(2*pi*x/12) + b3*sin(2*pi*x/12) + b5*cos(2*pi*x/b4) + b6*sin(2*pi*x/b4) \
      + b8*cos(2*pi*x/b7) + b9*sin(2*pi*x/b7)
      Gauss1: b1*exp(-b2*x) + b3*exp(-(x - b4)^2/b5^2) + b6*exp(-(x - b7)^2/b8^2)
      Gauss3: b1*exp(-b2*x) + b3*exp(-(x - b4)^2/b5^2) + b6*exp(-(x - b7)^2/b8^2)
      Hahn1: (b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)
      Kirby2: (b1 + b2*x + b3*x^2)/(1 + b4*x + b5*x^2)
      Lanczos1: b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)
      Lanczos3: b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)
      MGH09: b1*(x^2 + x*b2)/(x^2 + x*b3 + b4)
      MGH10: b1*exp(b2/(x + b3))
      MGH17: b1 + b2*exp(-x*b4) + b3*exp(-x*b5)
      Misra1a: b1*(1 - exp(-b2*x))
      Misra1b: b1*(1 - (1 + b2*x/2)^(-2))
      Misra1c: b1*(1 - (1 + 2*b2*x)^(-0.5))
      Rat42: b1/(1 + exp(b2 - b3*x))
      Roszman1: b1 - b2*x - atan(b3/(x - b4))/pi
      Thurber: (b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)
      """;

  static Stream<Arguments> starts() {
    return MODELS
        .lines()
        .map(line -> line.split(": "))
        .flatMap(parts -> Stream.of(1, 2).map(start -> Arguments.of(parts[0], start, parts[1])));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  private static double certifiedSquares(List<String> lines) {
    String line =
        lines.stream().filter(each -> each.startsWith("Residual Sum")).findFirst().orElseThrow();
    return numbers(line.split(":")[1])[0];
  }

  private static double digits(double ours, double certified) {
    return Math.min(11, -Math.log10(Math.abs(ours / certified - 1)));
  }

  @ParameterizedTest(name = "{0} from start {1}")
  @MethodSource("starts")
  void reachesTheCertifiedValues(String name, int start, String model) throws IOException {
    Path file = FOLDER.resolve(name + ".dat");
    assumeTrue(Files.exists(file), "NIST's data are not in " + FOLDER);
    List<String> lines = Files.readAllLines(file);
    // For each parameter: two starts, the certified value and its standard deviation.
    Map<String, double[]> certified = new HashMap<>();
    Map<String, Double> from = new HashMap<>();
    for (String line : lines.subList(40, 60)) {
      if (line.matches("\\s*b\\d+\\s*=.*")) {
        String[] sides = line.split("=");
        certified.put(sides[0].strip(), numbers(sides[1]));
        from.put(sides[0].strip(), numbers(sides[1])[start - 1]);
      }
    }
    List<double[]> rows =
        lines.stream().skip(60).filter(line -> !line.isBlank()).map(NistTest::numbers).toList();
    Map<String, double[]> columns =
        Map.of(
            "y", rows.stream().mapToDouble(row -> row[0]).toArray(),
            "x", rows.stream().mapToDouble(row -> row[1]).toArray());
    Fit fit = Fitting.of("y = " + model, columns).from(from).run();
    if (start == 1) {
      Fit searched = Fitting.of("y = " + model, columns).run();
      double squares = certifiedSquares(lines);
      assertTrue(searched.converged(), searched.toString());
      assertEquals(
          squares, searched.residualSumOfSquares(), 1e-8 * squares + 1e-26, searched.toString());
    }

    var problem = (VectorFunction) fit.problem();
    Result differenced =
        LeastSquares.of(Secant.residuals(problem.size(), problem.outputs(), problem::evaluate))
            .from(problem.variables().stream().mapToDouble(from::get).toArray())
            .run();
    double estimates = 11;
    double errors = 11;
    double byDifferences = 11;
    double[] differencedErrors = Uncertainty.of(differenced).standardErrors();
    for (int j = 0; j < problem.size(); j++) {
      String parameter = problem.variables().get(j);
      double[] values = certified.get(parameter);
      estimates = Math.min(estimates, digits(fit.parameter(parameter), values[2]));
      errors = Math.min(errors, digits(fit.standardError(parameter), values[3]));
      byDifferences = Math.min(byDifferences, digits(differenced.x()[j], values[2]));
      assertTrue(digits(differencedErrors[j], values[3]) >= (name.equals("Lanczos1") ? 2 : 4));
    }
    System.out.printf(
        Locale.ROOT,
        "%-9s start %d: %4d evaluations, digits %4.1f, of errors %4.1f; differenced %4.1f, %s%n",
        name,
        start,
        fit.evaluations(),
        estimates,
        errors,
        byDifferences,
        differenced.status());
    assertTrue(fit.converged(), fit.toString());
    assertTrue(estimates >= 6, fit.toString());
    assertTrue(byDifferences >= 5, differenced.toString());
    // Lanczos1's residuals are 1e-13, and rounding its data to doubles moves them by 1e-16.
    assertTrue(errors >= (name.equals("Lanczos1") ? 2 : 4), fit.toString());
  }
}
