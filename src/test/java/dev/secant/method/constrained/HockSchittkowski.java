package dev.secant.method.constrained;

import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;

import dev.secant.dsl.Minimization;
import dev.secant.problem.ConstrainedProblem;
import java.util.List;

/**
 * Problems from Hock and Schittkowski, "Test examples for nonlinear programming codes" (1981), with
 * their published starts and optimal values.
 */
final class HockSchittkowski {
  private static final double NONE = Double.POSITIVE_INFINITY;

  record Case(ConstrainedProblem problem, double optimum) {}

  private HockSchittkowski() {}

  private static Minimization hs(int number, String variables, String formula, double... start) {
    return minimize(objective(variables, formula).named("HS" + number)).from(start);
  }

  private static Case of(double optimum, Minimization sentence) {
    return new Case(sentence.problem(), optimum);
  }

  static List<Case> all() {
    return List.of(
        of(0, hs(6, "a, b", "(1 - a)^2", -1.2, 1).subjectTo("10*(b - a^2) = 0")),
        of(
            -Math.sqrt(3),
            hs(7, "a, b", "log(1 + a^2) - b", 2, 2).subjectTo("(1 + a^2)^2 + b^2 = 4")),
        of(-1, hs(8, "a, b", "-1", 2, 1).subjectTo("a^2 + b^2 = 25", "a*b = 9")),
        of(-1, hs(10, "a, b", "a - b", -10, 10).subjectTo("-3*a^2 + 2*a*b - b^2 + 1 >= 0")),
        of(
            9 - 2.875 * Math.sqrt(7),
            hs(14, "a, b", "(a - 2)^2 + (b - 1)^2", 2, 2)
                .subjectTo("a^2/4 + b^2 <= 1", "a - 2*b + 1 = 0")),
        of(
            306.5,
            hs(15, "a, b", "100*(b - a^2)^2 + (1 - a)^2", -2, 1)
                .subjectTo("a*b >= 1", "a + b^2 >= 0")
                .within("a", -NONE, 0.5)),
        of(
            -99.96,
            hs(21, "a, b", "a^2/100 + b^2 - 100", -1, -1)
                .subjectTo("10*a - b >= 10")
                .within("a", 2, 50)
                .within("b", -50, 50)),
        of(
            0,
            hs(26, "a, b, c", "(a - b)^2 + (b - c)^4", -2.6, 2, 2)
                .subjectTo("(1 + b^2)*a + c^4 = 3")),
        of(
            0.04,
            hs(27, "a, b, c", "(a - 1)^2/100 + (b - a^2)^2", 2, 2, 2).subjectTo("a + c^2 + 1 = 0")),
        of(
            1.0 / 9,
            hs(
                    35,
                    "a, b, c",
                    "9 - 8*a - 6*b - 4*c + 2*a^2 + 2*b^2 + c^2 + 2*a*b + 2*a*c",
                    0.5,
                    0.5,
                    0.5)
                .subjectTo("a + b + 2*c <= 3")
                .within(0, NONE)),
        of(
            -1,
            hs(39, "a, b, c, d", "-a", 2, 2, 2, 2)
                .subjectTo("b - a^3 - c^2 = 0", "a^2 - b - d^2 = 0")),
        of(
            -0.25,
            hs(40, "a, b, c, d", "-a*b*c*d", 0.8, 0.8, 0.8, 0.8)
                .subjectTo("a^3 + b^2 = 1", "a^2*d = c", "d^2 = b")),
        of(
            -44,
            hs(43, "a, b, c, d", "a^2 + b^2 + 2*c^2 + d^2 - 5*a - 5*b - 21*c + 7*d", 0, 0, 0, 0)
                .subjectTo(
                    "a^2 + b^2 + c^2 + d^2 + a - b + c - d <= 8",
                    "a^2 + 2*b^2 + c^2 + 2*d^2 - a - d <= 10",
                    "2*a^2 + b^2 + c^2 + 2*a - b - d <= 5")),
        of(
            0.9535288567,
            hs(65, "a, b, c", "(a - b)^2 + (a + b - 10)^2/9 + (c - 5)^2", -5, 5, 0)
                .subjectTo("a^2 + b^2 + c^2 <= 48")
                .within(-4.5, 4.5)
                .within("c", -5, 5)),
        of(
            17.0140173,
            hs(71, "a, b, c, d", "a*d*(a + b + c) + c", 1, 5, 5, 1)
                .subjectTo("a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 = 40")
                .within(1, 5)),
        of(
            -2.91970041,
            hs(78, "a, b, c, d, g", "a*b*c*d*g", -2, 1.5, 2, -1, -1)
                .subjectTo("a^2 + b^2 + c^2 + d^2 + g^2 = 10", "b*c = 5*d*g", "a^3 + b^3 = -1")),
        of(
            680.6300573,
            hs(
                    100,
                    "a, b, c, d, p, q, r",
                    "(a - 10)^2 + 5*(b - 12)^2 + c^4 + 3*(d - 11)^2 + 10*p^6 + 7*q^2 + r^4 - 4*q*r - 10*q - 8*r",
                    1,
                    2,
                    0,
                    4,
                    0,
                    1,
                    1)
                .subjectTo(
                    "2*a^2 + 3*b^4 + c + 4*d^2 + 5*p <= 127",
                    "7*a + 3*b + 10*c^2 + d - p <= 282",
                    "23*a + b^2 + 6*q^2 - 8*r <= 196",
                    "4*a^2 + b^2 - 3*a*b + 2*c^2 + 5*q - 11*r <= 0")));
  }
}
