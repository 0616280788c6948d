package dev.secant.problem.internal.nl;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * What the first ten lines of an .nl file declare.
 *
 * @param options the writer's options, which a solution must repeat
 * @param basisTolerance a number that a solution must repeat as well, if the second option is 3
 * @param defined the number of defined variables, which are numbered after the others
 * @param linearTerms the entries of all Jacobian rows and objective gradients
 */
record NlHeader(
    List<Integer> options,
    double basisTolerance,
    int variables,
    int constraints,
    int objectives,
    int defined,
    long linearTerms) {
  private static final int MOST_OPTIONS = 9;

  /** The most numbers that any later line of the header is known to have. */
  private static final int MOST_FIELDS = 6;

  /** Reads the header, refuses what is not a smooth continuous model, and sets the input's form. */
  static NlHeader read(NlInput in) {
    char form = in.remaining() == 0 ? ' ' : Character.toLowerCase(in.letter());
    if (form != 'g' && form != 'b') {
      throw in.fault(
          "This is not an .nl file, which begins with g (text) or b (binary). Write one with"
              + " \"write gname;\" in AMPL, or as \"name.nl\" from Pyomo or JuMP.");
    }
    List<Integer> options = new ArrayList<>();
    int count = in.hasField() ? in.integer() : 0;
    if (count < 0 || count > MOST_OPTIONS) {
      throw in.expected("at most " + MOST_OPTIONS + " options");
    }
    while (options.size() < count) {
      options.add(in.hasField() ? in.integer() : 0);
    }
    double tolerance = hasBasisTolerance(options) && in.hasField() ? in.real() : 0;
    in.skipLine();

    int[] sizes = line(in, 3);
    if (sizes[0] == 0) {
      throw in.fault("The model has no variables, so there is nothing to solve.");
    }
    requireRoom(in, (long) sizes[0] + sizes[1] + sizes[2], "variables, constraints and objectives");
    refuse(in, sizes[5], "logical constraints", "State them as algebraic constraints.");
    int[] nonlinear = line(in, 2);
    long complementary = (long) nonlinear[2] + nonlinear[3];
    refuse(in, complementary, "complementarity constraints", "State each as a product ≤ 0.");
    line(in, 2); // Network constraints are read as any others.
    line(in, 2); // How many variables are nonlinear.
    int[] kinds = line(in, 2);
    refuse(in, kinds[1], "imported functions", "Write them out in the model.");
    if (form == 'b' && kinds[2] > 2) {
      throw in.fault("The numbers are not in IEEE arithmetic. Write the model as text.");
    }
    refuse(in, sum(line(in, 2)), "integer variables", "Relax them, or use a mixed-integer solver.");
    long linearTerms = sum(line(in, 2));
    line(in, 2); // The longest names.
    long defined = sum(line(in, 5));
    requireRoom(in, defined, "defined variables");
    if (form == 'b') {
      in.switchToBinary(kinds[2] == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    return new NlHeader(
        options, tolerance, sizes[0], sizes[1], sizes[2], (int) defined, linearTerms);
  }

  static boolean hasBasisTolerance(List<Integer> options) {
    return options.size() >= 2 && options.get(1) == 3;
  }

  /** The counts on a line, with zeros for those left out. */
  private static int[] line(NlInput in, int fewest) {
    int[] counts = new int[MOST_FIELDS];
    for (int k = 0; k < counts.length && (k < fewest || in.hasField()); k++) {
      counts[k] = in.integer();
      if (counts[k] < 0) {
        throw in.expected("a count");
      }
    }
    in.skipLine();
    return counts;
  }

  private static long sum(int[] counts) {
    long sum = 0;
    for (int count : counts) {
      sum += count;
    }
    return sum;
  }

  private static void requireRoom(NlInput in, long count, String things) {
    if (count > in.remaining()) {
      throw in.damaged("The rest of the file cannot hold %s %s.".formatted(count, things));
    }
  }

  private static void refuse(NlInput in, long count, String things, String remedy) {
    if (count > 0) {
      throw in.fault(
          "The model has %s (%s), which Secant does not solve. %s"
              .formatted(things, count, remedy));
    }
  }
}
