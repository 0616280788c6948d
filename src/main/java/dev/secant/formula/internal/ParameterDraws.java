package dev.secant.formula.internal;

import dev.secant.formula.Expression;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Draws plausible values for the nonlinear parameters of a model, in whatever units its data and
 * constants have. It is dimensional analysis, from the root of the expression down: the argument of
 * exp or tanh is of order one; that of sin has a frequency of the data; two summands are of like
 * size, or cancel somewhere in the data; and each factor passes the rest of its target to the
 * other. So in exp(−E/(k·T)), E comes out near k·T, and in (x − m)/s, m lies among the x and s
 * between their spacing and their range.
 *
 * <p>The probabilities only steer a search, whose answer is judged on the data.
 */
public final class ParameterDraws {
  /** Deeper expressions get values of order one, since the analysis recurses. */
  private static final int MAX_DEPTH = 500;

  /** How a term's target is meant. */
  private enum Kind {
    /** A magnitude, of either sign. */
    MAGNITUDE,
    /** A magnitude, for a term that is likely to pass through its level within the data. */
    CENTRED,
    /** The value itself. */
    VALUE,
    /** One radian of an angle that oscillates with the data. */
    ANGLE
  }

  /** What a term should come to: it varies by {@code size} about {@code level}. */
  private record Target(Kind kind, double size, double level) {
    static final Target ONE = magnitude(1);

    static Target magnitude(double size) {
      return new Target(Kind.MAGNITUDE, size, 0);
    }

    static Target value(double value) {
      return new Target(Kind.VALUE, value, 0);
    }

    Target times(double factor) {
      return new Target(kind, size * factor, level * factor);
    }
  }

  private final ModelTerm root;
  private final double[] lower;
  private final double[] upper;
  private final BitSet phases = new BitSet();

  /**
   * The draws for one model on one table. One thread uses it at a time.
   *
   * @param linear the parameters that the caller solves for, which absorb any scale
   * @param lower the lower bound of each parameter, which may be infinite
   */
  public ParameterDraws(
      Expression model,
      List<String> parameters,
      Set<String> linear,
      Map<String, Double> constants,
      Map<String, double[]> columns,
      double[] lower,
      double[] upper) {
    root = ModelTerm.of(model, new ModelTerm.Names(parameters, linear, constants, columns));
    this.lower = lower;
    this.upper = upper;
  }

  /** The indices of the nonlinear parameters of each summand of the model. */
  public List<BitSet> summands() {
    return root.depth > MAX_DEPTH ? List.of(root.parameters) : root.summands();
  }

  /** Whether a parameter has been drawn as the phase of an oscillation, in radians. */
  public boolean isPhase(int parameter) {
    return phases.get(parameter);
  }

  /** Replaces each nonlinear parameter that is NaN by a value within its bounds. */
  public void fill(double[] x, DataScales scales, SplittableRandom random) {
    Draw draw = new Draw(x, scales, random);
    if (root.depth <= MAX_DEPTH) {
      draw.aim(root, Target.ONE);
    }
    root.parameters.stream()
        .filter(j -> Double.isNaN(x[j]))
        .forEach(j -> draw.set(j, Target.ONE.times(Double.NaN)));
  }

  private final class Draw {
    private final double[] x;
    private final DataScales scales;
    private final SplittableRandom random;

    Draw(double[] x, DataScales scales, SplittableRandom random) {
      this.x = x;
      this.scales = scales;
      this.random = random;
    }

    /** Draws the term's open parameters so that it comes near the target. */
    void aim(ModelTerm term, Target target) {
      if (!term.isOpen(x)) {
        return;
      }
      double size = Math.abs(target.size);
      switch (term.operation) {
        case NAME -> set(term.parameters.nextSetBit(0), target);
        case NEGATE -> aim(term.first(), target.times(-1));
        case MULTIPLY, DIVIDE -> product(term, term.hasLinearParameter ? Target.ONE : target);
        case POWER -> power(term, target);
        case SQRT -> aim(term.first(), positive(term, size * size));
        case CBRT -> aim(term.first(), positive(term, size * size * size));
        case EXP -> exponent(term.first(), 1, size);
        case LOG -> logarithm(term.first(), Math.E, target);
        case LOG10 -> logarithm(term.first(), 10, target);
        case LOG2 -> logarithm(term.first(), 2, target);
        case SIN, COS, TAN ->
            aim(term.first(), term.hasData ? new Target(Kind.ANGLE, 1, 0) : Target.value(angle()));
        case ABS -> aim(term.first(), new Target(Kind.CENTRED, size, 0));
        case ADD, SUBTRACT -> sum(term, target);
        default -> {
          // The arguments of min, max and comparisons are of like size, as summands are.
          if (term.arguments.size() == 2) {
            sum(term, new Target(Kind.CENTRED, size, 0));
          } else {
            term.arguments.forEach(each -> aim(each, new Target(Kind.CENTRED, near(1.5), 0)));
          }
        }
      }
    }

    private Target positive(ModelTerm term, double size) {
      return term.hasData ? Target.magnitude(size) : Target.value(size);
    }

    private void logarithm(ModelTerm argument, double base, Target target) {
      aim(argument, argument.hasData ? Target.ONE : Target.value(Math.pow(base, target.size)));
    }

    /** Makes exp(rate × exponent) of this size, and lets it vary by a few e-folds over the data. */
    private void exponent(ModelTerm exponent, double rate, double size) {
      double level = Math.log(size) / rate;
      aim(
          exponent,
          exponent.hasData
              ? new Target(Kind.CENTRED, near(1.5) / rate, level)
              : Target.value(level));
    }

    private void power(ModelTerm term, Target target) {
      ModelTerm base = term.first();
      ModelTerm exponent = term.last();
      double size = Math.abs(target.size);
      if (exponent.isOpen(x) && (exponent.hasData || (!base.hasData && !base.isOpen(x)))) {
        aim(base, Target.value(near(2)));
        exponent(exponent, Math.log(magnitude(base)), size);
        return;
      }
      aim(exponent, Target.magnitude(1.5 * Math.exp(0.8 * random.nextGaussian())));
      if (exponent.hasData) {
        double rate = (random.nextBoolean() ? 1 : -1) * near(1.5) / magnitude(exponent);
        aim(base, Target.value(Math.exp(rate)));
        return;
      }
      double power = exponent.values(x)[0];
      double root = Math.pow(size, 1 / power);
      boolean even = power % 2 == 0 && power > 0 && base.hasData;
      aim(base, even ? new Target(Kind.CENTRED, root, 0) : positive(base, root));
    }

    private void product(ModelTerm term, Target target) {
      ModelTerm open = lastToDraw(term);
      boolean openIsLast = open.equals(term.last());
      ModelTerm other = openIsLast ? term.first() : term.last();
      boolean divides = term.operation == Operation.DIVIDE;
      boolean centred = target.kind != Kind.MAGNITUDE && (openIsLast || !divides);
      aim(other, centred ? new Target(Kind.CENTRED, 1, 0) : Target.magnitude(near(1)));
      if (!open.isOpen(x)) {
        return;
      }
      if (other.hasLinearParameter) {
        aim(open, Target.ONE);
        return;
      }
      double[] values = other.values(x);
      double factor = values[0];
      Target rest = target;
      if (other.hasData) {
        boolean oscillates = target.kind == Kind.ANGLE;
        factor = oscillates ? 1 / scales.frequency(other, values, random) : magnitude(other);
        rest = oscillates ? Target.value(target.size) : Target.magnitude(target.size);
      }
      if (divides && openIsLast) {
        Kind kind = rest.kind == Kind.VALUE ? Kind.VALUE : Kind.MAGNITUDE;
        aim(open, new Target(kind, factor / rest.size, 0));
      } else {
        aim(open, rest.times(divides ? factor : 1 / factor));
      }
    }

    private void sum(ModelTerm term, Target target) {
      ModelTerm open = lastToDraw(term);
      boolean openIsLast = open.equals(term.last());
      ModelTerm other = openIsLast ? term.first() : term.last();
      aim(other, other.hasData ? target : Target.magnitude(near(target.size)));
      if (!open.isOpen(x)) {
        return;
      }
      if (other.hasLinearParameter || (target.kind == Kind.ANGLE && open.hasData)) {
        aim(open, target);
      } else if (target.kind == Kind.ANGLE) {
        if (open.operation == Operation.NAME && Math.abs(target.size) == 1) {
          phases.or(open.parameters);
        }
        aim(open, Target.value(angle() * target.size));
      } else {
        // The term is ±open ± other; a comparison counts as a difference.
        boolean adds = term.operation == Operation.ADD;
        double sign = adds || openIsLast ? 1 : -1;
        aim(open, summand(open, other, sign, target).times(adds || !openIsLast ? 1 : -1));
      }
    }

    /** The target of a summand, where the other one is {@code sign} times a known term. */
    private Target summand(ModelTerm open, ModelTerm other, double sign, Target target) {
      double[] values = other.values(x);
      double choice = random.nextDouble();
      if (other.hasData && !open.hasData) {
        if (choice < (target.kind == Kind.CENTRED ? 0.85 : 0.25)) {
          return Target.value(target.level - sign * scales.position(values, random));
        }
        if (random.nextDouble() < 0.3) {
          return Target.value(-sign * scales.outside(values, random));
        }
      } else if (!open.hasData && target.kind == Kind.VALUE && choice < 0.7) {
        return Target.value(target.size - sign * values[0]);
      }
      double size = magnitude(other);
      return size == 0 || (open.hasData && choice < 0.2) ? target : Target.magnitude(near(size));
    }

    /** Of two operands, the one that the data tie down less; it makes up for the other. */
    private ModelTerm lastToDraw(ModelTerm term) {
      ModelTerm first = term.first();
      ModelTerm last = term.last();
      if (!first.isOpen(x) || !last.isOpen(x)) {
        return first.isOpen(x) ? first : last;
      }
      if (first.priority != last.priority) {
        return first.priority < last.priority ? first : last;
      }
      boolean product = term.operation == Operation.MULTIPLY || term.operation == Operation.DIVIDE;
      return product && random.nextBoolean() ? first : last;
    }

    /** Mostly takes the target, with a positive sign if that is open; sometimes a value near 1. */
    void set(int parameter, Target target) {
      boolean signed = target.kind == Kind.VALUE;
      boolean usable = Double.isFinite(target.size) && (signed || target.size != 0);
      boolean taken = usable && random.nextDouble() < 0.95;
      double value = taken ? target.size : near(1);
      if (!signed || !taken) {
        value = Math.copySign(value, random.nextDouble() < 0.75 ? 1 : -1);
      }
      x[parameter] = within(lower[parameter], upper[parameter], value);
    }

    private double within(double low, double high, double value) {
      boolean inside = value >= low && value <= high;
      if (Double.isFinite(high - low) && (!inside || random.nextDouble() < 0.1)) {
        if (!inside && -value >= low && -value <= high && random.nextBoolean()) {
          return -value;
        }
        double drawn =
            low > 0 && random.nextBoolean()
                ? DataScales.logUniform(low, high, random)
                : low + random.nextDouble() * (high - low);
        return Math.max(low, Math.min(high, drawn));
      }
      return inside ? value : value < low ? low + Math.abs(value) : high - Math.abs(value);
    }

    private double magnitude(ModelTerm term) {
      return scales.magnitude(term.values(x), random);
    }

    /** Log-normal: within a factor of 10 nine times out of ten. */
    private double near(double size) {
      return size * Math.exp(1.4 * random.nextGaussian());
    }

    private double angle() {
      return random.nextDouble(-Math.PI, Math.PI);
    }
  }
}
