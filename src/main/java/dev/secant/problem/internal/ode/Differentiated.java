package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Functions g(y, t, p) compiled with their partial derivatives that are not identically zero. The
 * variables are numbered with the states first, then the time, then the parameters. The kernel's
 * outputs are the functions, and then the derivatives.
 */
final class Differentiated {
  final int functions;
  final int states;

  /** For each derivative, its function and its variable. */
  final int[] function;

  final int[] variable;

  private final Kernel kernel;
  private final int[] zeros;

  /** {@code uniforms} begins with the parameters. */
  Differentiated(
      List<? extends Expression> outputs,
      List<String> statesAndTime,
      List<String> parameters,
      List<String> uniforms) {
    functions = outputs.size();
    states = statesAndTime.size() - 1;
    List<String> names = Stream.concat(statesAndTime.stream(), parameters.stream()).toList();
    List<Expression> all = new ArrayList<>(outputs);
    List<int[]> places = new ArrayList<>();
    for (int i = 0; i < functions; i++) {
      List<Expression> gradient = Derivatives.gradient(outputs.get(i), names);
      for (int j = 0; j < names.size(); j++) {
        if (!Derivatives.isZero(gradient.get(j))) {
          all.add(gradient.get(j));
          places.add(new int[] {i, j});
        }
      }
    }
    function = places.stream().mapToInt(place -> place[0]).toArray();
    variable = places.stream().mapToInt(place -> place[1]).toArray();
    kernel = Kernel.compile(all, statesAndTime, uniforms);
    zeros = new int[Math.max(all.size(), states + 1)];
  }

  /** Room for the outputs at this number of points. */
  double[][] outputs(int points) {
    return new double[functions + function.length][points];
  }

  /** {@code points} has a row for each state, and then one for the time. */
  void evaluate(double[][] points, double[] uniforms, double[][] outputs, int count) {
    kernel.run(points, zeros, uniforms, outputs, zeros, count);
  }

  /**
   * Overwrites {@code total} with dg/dp = g_y·S + g_p for one function at one evaluated point.
   *
   * @param solution the states, followed by their derivatives by each parameter in turn
   */
  void chain(int index, double[][] outputs, int point, double[] solution, double[] total) {
    Arrays.fill(total, 0);
    for (int e = 0; e < function.length && total.length > 0; e++) {
      double partial = outputs[functions + e][point];
      if (function[e] == index && variable[e] > states) {
        total[variable[e] - states - 1] += partial;
      } else if (function[e] == index && variable[e] < states) {
        for (int k = 0; k < total.length; k++) {
          double sensitivity = solution[(k + 1) * states + variable[e]];
          total[k] += sensitivity == 0 ? 0 : partial * sensitivity;
        }
      }
    }
  }
}
