package dev.secant.problem.internal.constraints;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.ElementDifferences;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/** The function -f, which methods minimise for a maximisation. Results show the values of f. */
public record Negated(Objective original) implements Objective, Structure {
  @Override
  public int size() {
    return original.size();
  }

  @Override
  public String name() {
    return original.name();
  }

  @Override
  public List<String> variables() {
    return original.variables();
  }

  @Override
  public Optional<double[]> start() {
    return original.start();
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return original.innerProduct();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double value = original.evaluate(x, gradient);
    Vectors.scale(-1, gradient, gradient);
    return -value;
  }

  @Override
  public double value(double... x) {
    return -original.value(x);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return original.diagnose(x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    Optional<? extends Structure> found = Optional.empty();
    if (kind == Negated.class) {
      found = Optional.of(this);
    } else if (kind == DifferencedObjective.class) {
      found =
          original
              .structure(DifferencedObjective.class)
              .map(values -> new DifferencedObjective(size(), x -> -values.value(x)));
    } else if (kind == Hessian.class) {
      found = original.structure(Hessian.class).map(NegatedHessian::new);
    }
    return found.map(kind::cast);
  }

  private record NegatedHessian(Hessian original) implements HessianAssembly.Source {
    @Override
    public LinearOperator at(double[] x) {
      LinearOperator operator = original.at(x);
      return LinearOperator.symmetric(
          x.length,
          (vector, product) -> {
            operator.apply(vector, product);
            Vectors.scale(-1, product, product);
          });
    }

    @Override
    public Optional<HessianAssembly> assembly(ElementDifferences differences) {
      return original instanceof HessianAssembly.Source source
          ? source.assembly(differences).map(NegatedAssembly::new)
          : Optional.empty();
    }
  }

  private record NegatedAssembly(HessianAssembly original) implements HessianAssembly {
    @Override
    public long entries() {
      return original.entries();
    }

    @Override
    public long bytes() {
      return original.bytes();
    }

    @Override
    public DMatrixSparseCSC matrix() {
      return original.matrix();
    }

    @Override
    public DMatrixSparseCSC assemble(double[] x) {
      DMatrixSparseCSC matrix = original.assemble(x);
      Vectors.scale(-1, matrix.nz_values, matrix.nz_values);
      return matrix;
    }
  }
}
