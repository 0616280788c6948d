package dev.secant.problem;

import dev.secant.problem.internal.ode.OdeModel;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A model that is a system of first-order ordinary differential equations. Its names that are not
 * the time, a state or a constant are its parameters. It is immutable; each word returns a new one.
 * Only Secant implements this interface, which may gain methods.
 */
public interface Ode extends Serializable {
  /**
   * Reads the equations.
   *
   * @param time the name of the independent variable
   * @param equations one for each state, as {@code "y' = -k*y"} or {@code "dy/dt = -k*y"}; one
   *     without a derivative, as {@code "N = S + I"}, names a term for the others
   * @throws IllegalArgumentException if an equation cannot be read, or a state has two
   */
  static Ode of(String time, String... equations) {
    return OdeModel.parse(time, List.of(equations));
  }

  /**
   * Gives initial values, which hold at time 0 unless {@link #initiallyAt} has named another.
   *
   * @param values such as {@code "I = 1"}; a formula such as {@code "S = 1000 - I0"} may bring in
   *     parameters
   * @throws IllegalArgumentException if a left side is no state
   */
  Ode initially(String... values);

  /**
   * Gives initial values, and the time at which all of them hold.
   *
   * @param time where every integration starts, such as the first year of the data
   * @param values as for {@link #initially}
   * @throws IllegalArgumentException if a left side is no state
   */
  Ode initiallyAt(double time, String... values);

  /**
   * Gives a name a value, so that it is no parameter.
   *
   * @param constant a parameter, or a constant that is to change
   * @param value a finite number
   * @throws IllegalArgumentException if the model has no such name
   */
  Ode where(String constant, double value);

  /**
   * Gives several names values, such as a fit's estimates.
   *
   * @param values by name; those that the model lacks are skipped, as a fit may have more
   */
  Ode where(Map<String, ? extends Number> values);

  /** The name of the independent variable. */
  String time();

  /** The names of the states, in the order of their equations. */
  List<String> states();

  /** The names without a value, in order of appearance in the rates and then the initial values. */
  List<String> parameters();

  /**
   * Integrates the model, and returns one array for each state with its value at each time.
   *
   * @param times in any order, and none before the initial time
   * @throws IllegalArgumentException if a parameter or an initial value has no value, or the
   *     solution does not reach the last time
   */
  double[][] solution(double... times);

  /**
   * The model as the dynamics of an assimilation. Each step is an adaptive integration, so its
   * length does not limit the accuracy. The initial values are not used.
   *
   * @param timeStep the time between two states, above 0
   * @throws IllegalArgumentException if the rates have a parameter or name the time
   */
  Dynamics dynamics(double timeStep);
}
