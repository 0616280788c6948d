package dev.secant.problem.internal.composite;

import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.assembly.PartitionHessian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The function that a list of {@link Layer}s gives. With z = (x, t) for the variables and the
 * intermediates, values and tangents go forwards through the layers and adjoints go backwards, each
 * in time linear in the number of uses. Nothing dense is formed.
 */
public final class CompositeFunction implements VectorFunction {
  private final List<String> variables;
  private final List<Layer> layers;

  /** The index in z of each layer's first output. The last is the length of z. */
  private final int[] firsts;

  private final SpareVector points;
  private final SpareVector directions;
  private final SpareVector products;
  private final @Nullable SummedRows[] functions;
  private @Nullable SummedRows lifted;

  /** The function of the named variables. Its layers are laid out when first needed. */
  public CompositeFunction(List<String> variables, List<Layer> layers) {
    this.variables = variables;
    this.layers = layers;
    firsts = new int[layers.size()];
    firsts[0] = variables.size();
    for (int k = 1; k < firsts.length; k++) {
      firsts[k] = Math.addExact(firsts[k - 1], layers.get(k - 1).outputs());
    }
    points = new SpareVector(firsts[last()]);
    directions = new SpareVector(firsts[last()]);
    products = new SpareVector(firsts[last()]);
    functions = new SummedRows[layers.size()];
  }

  public List<Layer> layers() {
    return layers;
  }

  /** The number of intermediates. */
  public int intermediates() {
    return firsts[last()] - size();
  }

  /** The only output as an objective: an element sum, unless there are intermediates. */
  public Objective objective() {
    return intermediates() == 0 ? CompositeObjective.sum(this) : new CompositeObjective(this);
  }

  /** A new vector z: x, and then the values of the intermediates. */
  public double[] extend(double[] x) {
    Heap.reserve("Evaluating a formula", firsts[last()]);
    return forward(x, new double[firsts[last()]]);
  }

  /** Overwrites z as {@link #extend} does, and the outputs with their values. */
  public void evaluateExtended(double[] x, double[] z, double[] outputs) {
    function(last()).evaluate(forward(x, z), outputs);
  }

  /**
   * The same problem as a single sparse layer in z. Its outputs are this function's, and then for
   * each intermediate its sum minus itself, which is 0 at {@link #extend}. A method for constraints
   * can treat those as equations. Without intermediates, it is this function.
   */
  public synchronized SummedRows lifted() {
    if (lifted == null) {
      lifted = intermediates() == 0 ? function(last()) : new SummedRows(firsts[last()], joined());
    }
    return lifted;
  }

  private Layer joined() {
    int count = intermediates();
    List<TermGroup> groups = new ArrayList<>(layers.get(last()).groups());
    double[] constants = Arrays.copyOf(layers.get(last()).constants(), outputs() + count);
    for (int k = 0; k < last(); k++) {
      Layer layer = layers.get(k);
      int shift = outputs() + firsts[k] - size();
      for (TermGroup group : layer.groups()) {
        groups.add(group.withOutputs(Arrays.stream(group.outputs()).map(i -> i + shift).toArray()));
      }
      System.arraycopy(layer.constants(), 0, constants, shift, layer.outputs());
    }
    groups.add(
        TermGroup.linear(
            new double[] {-1},
            IntStream.range(size(), size() + count).toArray(),
            IntStream.range(outputs(), outputs() + count).toArray()));
    return new Layer(groups, constants);
  }

  @Override
  public int size() {
    return firsts[0];
  }

  @Override
  public int outputs() {
    return layers.get(last()).outputs();
  }

  @Override
  public String name() {
    return "the formulas";
  }

  @Override
  public List<String> variables() {
    return variables;
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    if (intermediates() == 0) {
      function(last()).evaluate(x, outputs);
      return;
    }
    double[] z = forward(x, points.take());
    function(last()).evaluate(z, outputs);
    points.giveBack(z);
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    if (intermediates() == 0) {
      function(last()).applyTangent(x, vector, product);
      return;
    }
    double[] z = forward(x, points.take());
    double[] direction = forwardTangent(z, vector);
    function(last()).applyTangent(z, direction, product);
    directions.giveBack(direction);
    points.giveBack(z);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    if (intermediates() == 0) {
      function(last()).applyAdjoint(x, vector, product);
    } else {
      evaluateWithAdjoint(x, null, vector, product);
    }
  }

  /** The outputs, unless null, and Jᵀw, with one pass through the inner layers for both. */
  void evaluateWithAdjoint(
      double[] x, double @Nullable [] outputs, double[] weights, double[] product) {
    double[] z = forward(x, points.take());
    if (outputs != null) {
      function(last()).evaluate(z, outputs);
    }
    double[] adjoint = adjoint(z, weights);
    System.arraycopy(adjoint, 0, product, 0, size());
    directions.giveBack(adjoint);
    points.giveBack(z);
  }

  /**
   * The Hessian of Σ weights[k] × (output k) at x, as Eᵀ H E. Here E = dz/dx, and H is the sparse
   * Hessian of the lifted outputs, with each intermediate weighted by its adjoint.
   */
  public LinearOperator hessian(double[] x, double[] weights) {
    double[] z = extend(x);
    double[] all = Arrays.copyOf(weights, outputs() + intermediates());
    double[] adjoint = adjoint(z, weights);
    System.arraycopy(adjoint, size(), all, outputs(), intermediates());
    directions.giveBack(adjoint);
    LinearOperator sparse = new PartitionHessian(lifted().weighted(all)).at(z);
    return LinearOperator.symmetric(
        size(),
        (vector, product) -> {
          double[] direction = forwardTangent(z, vector);
          double[] change = points.take();
          sparse.apply(direction, change);
          backward(z, change);
          System.arraycopy(change, 0, product, 0, size());
          points.giveBack(change);
          directions.giveBack(direction);
        });
  }

  /** The Jacobian as a matrix. With intermediates it may be dense; see its {@code entries()}. */
  public JacobianAssembly jacobianAssembly() {
    return intermediates() == 0 ? function(last()).jacobianAssembly() : new ChainedJacobian(this);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == Kinks.class) {
      return CompositeTerms.kinks(this, false).map(kind::cast);
    }
    if (!kind.isAssignableFrom(JacobianAssembly.class)) {
      return Optional.empty();
    }
    JacobianAssembly jacobian = jacobianAssembly();
    boolean dense = jacobian instanceof ChainedJacobian chained && !chained.isSparse();
    return dense ? Optional.empty() : Optional.of(kind.cast(jacobian));
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return diagnose(x, output -> "");
  }

  /** Names the term at fault, after the words that {@code heading} gives for its output. */
  public Optional<String> diagnose(double[] x, IntFunction<String> heading) {
    return CompositeTerms.diagnose(this, x, heading);
  }

  /** The nonsmooth terms of the only output, which can be smoothed as an objective. */
  public Optional<Kinks> objectiveKinks() {
    return CompositeTerms.kinks(this, true);
  }

  /** A layer as a function of all of z. */
  synchronized SummedRows function(int layer) {
    SummedRows function = functions[layer];
    if (function == null) {
      function = new SummedRows(firsts[last()], layers.get(layer));
      functions[layer] = function;
    }
    return function;
  }

  /** The index in z of a layer's first output. */
  int first(int layer) {
    return firsts[layer];
  }

  int last() {
    return layers.size() - 1;
  }

  private double[] forward(double[] x, double[] z) {
    System.arraycopy(x, 0, z, 0, size());
    for (int k = 0; k < last(); k++) {
      function(k).addUp(z, null, z, firsts[k]);
    }
    return z;
  }

  /** E v, in a vector to give back to the directions. */
  private double[] forwardTangent(double[] z, double[] vector) {
    double[] direction = directions.take();
    System.arraycopy(vector, 0, direction, 0, size());
    for (int k = 0; k < last(); k++) {
      function(k).addUp(z, direction, direction, firsts[k]);
    }
    return direction;
  }

  /** The derivatives of the weighted outputs by z, in a vector to give back to the directions. */
  private double[] adjoint(double[] z, double[] weights) {
    double[] adjoint = directions.take();
    function(last()).applyAdjoint(z, weights, adjoint);
    backward(z, adjoint);
    return adjoint;
  }

  /** Replaces the first n entries of y by Eᵀy. */
  private void backward(double[] z, double[] y) {
    double[] part = products.take();
    for (int k = last() - 1; k >= 0; k--) {
      function(k).applyAdjoint(z, y, firsts[k], part);
      for (int i = 0; i < firsts[k]; i++) {
        y[i] += part[i];
      }
    }
    products.giveBack(part);
  }
}
