package dev.secant.problem.internal.constraints;

import dev.secant.formula.internal.Formula;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.constraints.ConstraintSource.Block;
import dev.secant.problem.internal.constraints.ConstraintSource.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;

/** All the constraints of a problem, block after block, as one function with its sides. */
public final class Constraints implements VectorFunction, Structure {
  private static final long serialVersionUID = 1;

  private final int size;
  private final List<Block> blocks = new ArrayList<>();

  /** The first output of each block, and then the number of outputs. */
  private final int[] firsts;

  private final double[] lower;
  private final double[] upper;

  /** Expands the text, with consecutive formulas as one block. */
  public Constraints(Objective objective, List<ConstraintSource> sources, TextConstraints names) {
    size = objective.size();
    List<Formula> pending = new ArrayList<>();
    for (ConstraintSource source : sources) {
      if (source instanceof Text text) {
        pending.add(text.formula());
      } else {
        addText(objective, pending, names);
        blocks.add((Block) source);
      }
    }
    addText(objective, pending, names);
    blocks.removeIf(block -> block.lower().length == 0);
    firsts = new int[blocks.size() + 1];
    for (int k = 0; k < blocks.size(); k++) {
      firsts[k + 1] = Math.addExact(firsts[k], blocks.get(k).lower().length);
    }
    lower = blocks.stream().flatMapToDouble(block -> Arrays.stream(block.lower())).toArray();
    upper = blocks.stream().flatMapToDouble(block -> Arrays.stream(block.upper())).toArray();
  }

  private void addText(Objective objective, List<Formula> pending, TextConstraints names) {
    if (!pending.isEmpty()) {
      blocks.add(names.block(objective, List.copyOf(pending)));
      pending.clear();
    }
  }

  /** The constraints of any problem; most have none. */
  public static Constraints of(Objective problem) {
    return problem
        .structure(Constraints.class)
        .orElseGet(() -> new Constraints(problem, List.of(), TextConstraints.PLAIN));
  }

  /** Whether a problem has constraints other than bounds. */
  public static boolean arePresent(Problem problem) {
    return problem.structure(Constraints.class).filter(all -> all.outputs() > 0).isPresent();
  }

  public List<Block> blocks() {
    return blocks;
  }

  /** The lower sides. Not a copy. */
  public double[] lower() {
    return lower;
  }

  /** The upper sides. Not a copy. */
  public double[] upper() {
    return upper;
  }

  /** The name of one constraint. */
  public String name(int constraint) {
    int found = Arrays.binarySearch(firsts, Objects.checkIndex(constraint, outputs()));
    int block = found >= 0 ? found : -found - 2;
    return blocks.get(block).name(constraint - firsts[block]);
  }

  /** How far a value of one constraint lies outside its sides; NaN for NaN. */
  public double violation(int constraint, double value) {
    return Math.max(0, Math.max(lower[constraint] - value, value - upper[constraint]));
  }

  /** The largest violation among these values of the constraints. */
  public double violation(double[] values) {
    double largest = 0;
    for (int i = 0; i < lower.length; i++) {
      largest = Math.max(largest, violation(i, values[i]));
    }
    return largest;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int outputs() {
    return lower.length;
  }

  @Override
  public String name() {
    return "constraints";
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    Points.requireValues(this, x, outputs);
    stack(outputs, (function, part) -> function.evaluate(x, part));
  }

  @Override
  public boolean hasTangent() {
    return blocks.stream().allMatch(block -> block.function().hasTangent());
  }

  @Override
  public boolean hasAdjoint() {
    return blocks.stream().allMatch(block -> block.function().hasAdjoint());
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    Points.requireTangent(this, x, vector, product);
    stack(product, (function, part) -> function.applyTangent(x, vector, part));
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireAdjoint(this, x, vector, product);
    Arrays.fill(product, 0);
    double[] part = new double[size];
    for (int k = 0; k < blocks.size(); k++) {
      blocks
          .get(k)
          .function()
          .applyAdjoint(x, Arrays.copyOfRange(vector, firsts[k], firsts[k + 1]), part);
      Vectors.addScaled(1, part, product);
    }
  }

  private void stack(double[] all, BiConsumer<VectorFunction, double[]> fill) {
    for (int k = 0; k < blocks.size(); k++) {
      double[] part = new double[firsts[k + 1] - firsts[k]];
      fill.accept(blocks.get(k).function(), part);
      System.arraycopy(part, 0, all, firsts[k], part.length);
    }
  }

  /** Names the first constraint without a finite value or, failing that, a finite derivative. */
  @Override
  public Optional<String> diagnose(double[] x) {
    int faulty = Vectors.firstNonFinite(value(x));
    for (int k = 0; k < blocks.size(); k++) {
      Block block = blocks.get(k);
      if (faulty >= firsts[k + 1]) {
        continue;
      }
      Optional<String> cause =
          block.function() instanceof CompositeFunction formulas
              ? formulas.diagnose(x, output -> "In the constraint " + block.name(output) + ": ")
              : block
                  .function()
                  .diagnose(x)
                  .map(text -> "In the constraint " + block.function().name() + ": " + text);
      if (cause.isPresent()) {
        return cause;
      }
      if (faulty >= 0) {
        return Optional.of("The constraint " + name(faulty) + " has no finite value.");
      }
    }
    return Optional.empty();
  }
}
