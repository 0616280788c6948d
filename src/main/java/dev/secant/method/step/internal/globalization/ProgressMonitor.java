package dev.secant.method.step.internal.globalization;

/**
 * Detects stagnation and unboundedness in one run. Near a minimum, rounding hides changes of the
 * value, so a step also counts as progress if it lowers a measure of stationarity, such as the
 * gradient's norm.
 */
public final class ProgressMonitor {
  /** A value this many times the start's scale below zero means that there is no minimum. */
  private static final double UNBOUNDED_VALUE = 1e100;

  /** Unbounded: ‖x‖ has grown by this factor and the measure has not shrunk. */
  private static final double UNBOUNDED_GROWTH = 1e12;

  /**
   * The constants of one method.
   *
   * @param reduction the measure must fall below this fraction of its lowest value
   * @param patience the steps without progress that are allowed
   * @param extraPatience how many more are allowed for each step of the run
   * @param rebases whether progress in the value makes the current measure the one to beat
   * @param divergentSteps the steps without a lower measure that unboundedness needs
   */
  public record Rule(
      double reduction, int patience, double extraPatience, boolean rebases, int divergentSteps) {
    /** For line searches, whose measure is the predicted decrease. */
    public static final Rule LINE_SEARCH = new Rule(1, 10, 0.25, false, Integer.MAX_VALUE);

    /** For trust regions, whose measure is the gradient's norm. */
    public static final Rule TRUST_REGION = new Rule(0.99, 8, 0.25, false, 30);

    /** Unboundedness alone, for a quadratic model with a line search. */
    public static final Rule MODEL = new Rule(0.99, Integer.MAX_VALUE, 0, false, 10);

    /** For Levenberg-Marquardt, whose value is ‖F‖. */
    public static final Rule LEVENBERG_MARQUARDT = new Rule(0.99, 30, 0, true, Integer.MAX_VALUE);

    /** For Gauss-Newton, whose value is ‖F‖. */
    public static final Rule GAUSS_NEWTON = new Rule(0.99, 10, 0, true, Integer.MAX_VALUE);

    /** For equations: the residual must fall to this fraction within this number of steps. */
    public static Rule residual(double reduction, int steps) {
      return new Rule(reduction, steps - 1, 0, false, Integer.MAX_VALUE);
    }
  }

  private final Rule rule;
  private double lowestValue;
  private double lowestMeasure;
  private int steps;
  private int idleSteps;
  private int stepsWithoutLowerMeasure;

  /** A monitor that starts from this value and measure; either may be infinite. */
  public ProgressMonitor(Rule rule, double value, double measure) {
    this.rule = rule;
    lowestValue = value;
    lowestMeasure = measure;
  }

  /** The value below which a problem whose start has this scale is taken to be unbounded. */
  public static double unboundedBelow(double scale) {
    return -UNBOUNDED_VALUE * Math.max(1, scale);
  }

  /** Records a step that is judged by its measure alone. */
  public void add(double measure) {
    add(lowestValue, 0, measure, 1);
  }

  /**
   * Records a step.
   *
   * @param noise the decrease of the value that rounding alone could explain
   * @param weight how many times the step counts towards stagnation if it made no progress
   */
  public void add(double value, double noise, double measure, int weight) {
    boolean lowerMeasure = measure < rule.reduction * lowestMeasure;
    stepsWithoutLowerMeasure = lowerMeasure ? 0 : stepsWithoutLowerMeasure + 1;
    if (lowerMeasure || value < lowestValue - noise) {
      lowestValue = Math.min(lowestValue, value);
      lowestMeasure = rule.rebases ? measure : Math.min(lowestMeasure, measure);
      idleSteps = 0;
    } else {
      idleSteps += weight;
    }
    steps++;
  }

  /** Records a step that is no progress whatever it lowered, as when its measure underflows. */
  public void addIdle(double value, double measure) {
    lowestValue = Math.min(lowestValue, value);
    lowestMeasure = Math.min(lowestMeasure, measure);
    idleSteps++;
    steps++;
  }

  public boolean hasStagnated() {
    return idleSteps > rule.patience + rule.extraPatience * steps;
  }

  /** Whether the measure has not fallen for long enough to test {@link #hasDiverged}. */
  public boolean mayDiverge() {
    return stepsWithoutLowerMeasure > rule.divergentSteps;
  }

  /** Whether x has grown from one size to the other without becoming more stationary. */
  public boolean hasDiverged(double firstSize, double size) {
    return mayDiverge() && size > UNBOUNDED_GROWTH * firstSize;
  }

  public double lowestValue() {
    return lowestValue;
  }

  public double lowestMeasure() {
    return lowestMeasure;
  }

  public int steps() {
    return steps;
  }

  /** The weighted steps since the last progress. */
  public int idleSteps() {
    return idleSteps;
  }

  public int stepsWithoutLowerMeasure() {
    return stepsWithoutLowerMeasure;
  }

  /** Takes back what the five accessors gave, in their order, as a checkpoint stores it. */
  public void restore(double value, double measure, double all, double idle, double withoutLower) {
    lowestValue = value;
    lowestMeasure = measure;
    steps = (int) all;
    idleSteps = (int) idle;
    stepsWithoutLowerMeasure = (int) withoutLower;
  }

  /** The state that a rule without extra patience needs, as least squares stores it. */
  public double[] saveLowest() {
    return new double[] {lowestValue, lowestMeasure, idleSteps};
  }

  public void restoreLowest(double[] saved) {
    restore(saved[0], saved[1], 0, saved[2], 0);
  }
}
