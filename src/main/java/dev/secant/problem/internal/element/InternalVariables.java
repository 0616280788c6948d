package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Nullspace;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.element.Echelon.Row;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A nullspace held by its internal variables u = Ux, with U = (I, Q) after a reordering, as in
 * equations (42) to (45) of Griewank and Toint (1982). A matrix B = UᵀB₀U then has B₀ as its
 * submatrix on the pivot variables, and a change of gradient y = Uᵀy₀ has y₀ as its pivot entries.
 */
public final class InternalVariables implements Nullspace {
  private static final int MOST_PRINTED = 24;

  private final Echelon echelon;
  private final Row[] rows;
  private final List<String> names;

  private InternalVariables(Echelon echelon, List<String> names) {
    this.echelon = echelon;
    this.rows = echelon.rows().toArray(Row[]::new);
    this.names = names;
  }

  /** The nullspace of dimension 0: every variable is an internal one. */
  public static InternalVariables all(int arity) {
    return new InternalVariables(new Echelon(arity, List.of()).complement(), List.of());
  }

  /** Some of the variables, in rising order, each as an internal variable. */
  static InternalVariables selecting(int arity, int[] variables) {
    List<Row> rows =
        Arrays.stream(variables).mapToObj(k -> new Row(k, new int[0], new double[0])).toList();
    return new InternalVariables(new Echelon(arity, rows), List.of());
  }

  /** The span of the rows of U, which need not be independent. */
  public static InternalVariables ofRange(int arity, double[][] rows) {
    return new InternalVariables(Echelon.of(arity, rows, false), List.of());
  }

  /** The nullspace with these directions, which need not be independent. */
  public static InternalVariables ofNullspace(double[][] directions) {
    if (directions.length == 0 || directions[0].length == 0) {
      throw new IllegalArgumentException(
          "A nullspace needs at least one direction, with an entry for each variable.");
    }
    int arity = directions[0].length;
    for (int j = 0; j < directions.length; j++) {
      if (directions[j].length != arity
          || Vectors.firstNonFinite(directions[j]) >= 0
          || Vectors.maxAbs(directions[j]) == 0) {
        throw new IllegalArgumentException(
            "Direction "
                + j
                + " of the nullspace must be "
                + arity
                + " finite numbers, not all 0.");
      }
    }
    return new InternalVariables(Echelon.of(arity, directions, true).complement(), List.of());
  }

  /** See {@link Nullspace#translation(int, int)}. */
  public static InternalVariables translation(int points, int components) {
    Points.requirePositive("points", points);
    Points.requirePositive("components", components);
    double[][] directions = new double[components][Math.multiplyExact(points, components)];
    for (int k = 0; k < directions[0].length; k++) {
      directions[k % components][k] = 1;
    }
    return ofNullspace(directions);
  }

  /** The same space as any nullspace. */
  public static InternalVariables of(Nullspace nullspace) {
    return nullspace instanceof InternalVariables known
        ? known
        : ofRange(nullspace.arity(), nullspace.internalMatrix());
  }

  /** This space, printed with an element's own names. */
  InternalVariables named(List<String> variables) {
    return new InternalVariables(echelon, variables);
  }

  /** A text that is equal for spaces with the same internal variables. */
  String key() {
    return Arrays.stream(rows)
        .map(row -> row.pivot() + Arrays.toString(row.columns()) + Arrays.toString(row.entries()))
        .collect(Collectors.joining(",", "U=", ""));
  }

  /** The number of internal variables. */
  public int rank() {
    return rows.length;
  }

  /** The variable that appears in internal variable j, with coefficient 1, and in no other. */
  public int pivot(int j) {
    return rows[j].pivot();
  }

  /** The variables that appear in some internal variable. The element is linear in the others. */
  int[] variablesUsed() {
    return Arrays.stream(rows)
        .flatMapToInt(
            row -> IntStream.concat(IntStream.of(row.pivot()), Arrays.stream(row.columns())))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Sets a workspace's gradient to UᵀB₀U times its direction, which may be overwritten. */
  void multiply(double[][] packed, Workspace local, int count) {
    if (isAll()) {
      Lanes.multiplySymmetric(packed, rank(), local.direction, local.gradient, count);
    } else {
      reduce(local.direction, local.gradient, count);
      Lanes.multiplySymmetric(packed, rank(), local.gradient, local.direction, count);
      spread(local.direction, local.gradient, count);
    }
  }

  /** Sets internal = U local for each use of a chunk. */
  public void reduce(double[][] local, double[][] internal, int count) {
    for (int j = 0; j < rows.length; j++) {
      Row row = rows[j];
      System.arraycopy(local[row.pivot()], 0, internal[j], 0, count);
      for (int at = 0; at < row.columns().length; at++) {
        Lanes.addScaled(row.entries()[at], local[row.columns()[at]], internal[j], count);
      }
    }
  }

  /** Sets local = Uᵀ internal for each use of a chunk. */
  public void spread(double[][] internal, double[][] local, int count) {
    Lanes.clear(local, arity(), count);
    for (int j = 0; j < rows.length; j++) {
      Row row = rows[j];
      System.arraycopy(internal[j], 0, local[row.pivot()], 0, count);
      for (int at = 0; at < row.columns().length; at++) {
        Lanes.addScaled(row.entries()[at], internal[j], local[row.columns()[at]], count);
      }
    }
  }

  /** Adds U[j][k] in[k] to out[k], for each variable k and each use of a chunk. */
  void addWeighted(int j, double[][] in, double[][] out, int count) {
    Row row = rows[j];
    Lanes.addScaled(1, in[row.pivot()], out[row.pivot()], count);
    for (int at = 0; at < row.columns().length; at++) {
      Lanes.addScaled(row.entries()[at], in[row.columns()[at]], out[row.columns()[at]], count);
    }
  }

  /** Whether U is the identity. */
  public boolean isAll() {
    return rank() == arity();
  }

  /** The basis, one direction at a time. */
  Stream<double[]> directions() {
    Echelon basis = echelon.complement();
    return basis.rows().stream().map(basis::dense).map(InternalVariables::leadingPositive);
  }

  @Override
  public int arity() {
    return echelon.width();
  }

  @Override
  public int dimension() {
    return arity() - rank();
  }

  @Override
  public double[][] basis() {
    return directions().toArray(double[][]::new);
  }

  @Override
  public double[][] internalMatrix() {
    return echelon.dense();
  }

  @Override
  public List<String> internalVariables() {
    return Arrays.stream(rows).map(this::text).toList();
  }

  @Override
  public boolean contains(double... direction) {
    if (direction.length != arity()) {
      throw new IllegalArgumentException(
          "The direction has " + direction.length + " entries; it needs " + arity() + ".");
    }
    return echelon.isOrthogonalTo(direction);
  }

  @Override
  public String toString() {
    String heading = "Nullspace of dimension " + dimension() + " in ";
    if (arity() > MOST_PRINTED) {
      return heading + arity() + " variables";
    }
    List<String> lines = new ArrayList<>();
    lines.add(heading + tuple(IntStream.range(0, arity()).mapToObj(this::name)));
    directions()
        .map(z -> tuple(Arrays.stream(z).mapToObj(InternalVariables::number)))
        .forEach(z -> lines.add("  flat along " + z));
    lines.add(
        "  internal variables: " + (rank() == 0 ? "none" : String.join(", ", internalVariables())));
    return String.join("\n", lines);
  }

  /** Directions as a message shows them. */
  static String text(double[] vector) {
    Stream<String> head = Arrays.stream(vector).limit(12).mapToObj(InternalVariables::number);
    return tuple(vector.length > 12 ? Stream.concat(head, Stream.of("...")) : head);
  }

  private String text(Row row) {
    StringBuilder text = new StringBuilder(name(row.pivot()));
    for (int at = 0; at < row.columns().length; at++) {
      String factor = number(Math.abs(row.entries()[at]));
      text.append(row.entries()[at] < 0 ? " - " : " + ")
          .append(factor.equals("1") ? "" : factor + "*")
          .append(name(row.columns()[at]));
    }
    return text.toString();
  }

  private String name(int variable) {
    return names.isEmpty() ? "x[" + variable + "]" : names.get(variable);
  }

  private static double[] leadingPositive(double[] vector) {
    double sign = Math.signum(Arrays.stream(vector).filter(v -> v != 0).findFirst().orElse(1));
    return Arrays.stream(vector).map(v -> sign * v + 0.0).toArray();
  }

  private static String tuple(Stream<String> entries) {
    return entries.collect(Collectors.joining(", ", "(", ")"));
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
    return Math.abs(value) < 1e6 && rounded.scale() < 0
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
