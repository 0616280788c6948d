package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Spare;
import dev.secant.method.krylov.KrylovSpace;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.internal.Points;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The Lanczos process of one solve. It shares the loop's arrays, so it is valid until that loop
 * starts again; the vectors and preconditioners that it returns do not share them.
 *
 * @param first the preconditioner H of the solve
 * @param ratios √βⱼ₊₁ for each step; the last is 0 if the residual vanished
 * @param residuals the rⱼ/√(rⱼᵀHrⱼ)
 * @param vectors H times each of those
 */
record LanczosSpace(
    int length,
    @Nullable Preconditioner first,
    double[] alphas,
    double[] ratios,
    double[][] residuals,
    double[][] vectors)
    implements KrylovSpace {

  static LanczosSpace of(ConjugateGradientLoop loop, int length, @Nullable Preconditioner first) {
    LanczosBasis basis = loop.basis();
    boolean vanished = loop.state() == ConjugateGradientLoop.State.SOLVED;
    int steps = Math.max(0, vanished ? basis.size() : basis.size() - 1);
    double[] alphas = new double[steps];
    double[] ratios = new double[steps];
    Arrays.setAll(alphas, loop::alpha);
    Arrays.setAll(ratios, j -> j + 1 < basis.size() ? Math.sqrt(loop.beta(j)) : 0);
    return new LanczosSpace(
        length,
        first,
        alphas,
        ratios,
        Arrays.copyOf(basis.residuals(), basis.size()),
        Arrays.copyOf(basis.vectors(), basis.size()));
  }

  @Override
  public int size() {
    return alphas.length;
  }

  @Override
  public LanczosPairs ritzPairs() {
    return LanczosPairs.of(this);
  }

  /** The matrix of HA in the Lanczos basis. */
  DMatrixRMaj tridiagonal() {
    DMatrixRMaj t = new DMatrixRMaj(size(), size());
    for (int j = 0; j < size(); j++) {
      t.add(j, j, 1 / alphas[j]);
      if (j + 1 < size()) {
        t.set(j + 1, j + 1, ratios[j] * ratios[j] / alphas[j]);
        t.set(j, j + 1, -ratios[j] / alphas[j]);
        t.set(j + 1, j, -ratios[j] / alphas[j]);
      }
    }
    return t;
  }

  @Override
  public Preconditioner lbfgs(int pairs) {
    int wanted = size() == 0 ? 0 : Math.min(size(), Points.requirePositive("pairs", pairs));
    PairMemory memory = new PairMemory(length, Math.max(1, wanted));
    double[] direction = new double[length];
    double[] s = new double[length];
    double[] y = new double[length];
    for (int j = 0; j < wanted && memory.size() == j; j++) {
      Vectors.combine(1, vectors[j], j == 0 ? 0 : ratios[j - 1], direction, direction);
      Vectors.scale(alphas[j], direction, s);
      Vectors.combine(1, residuals[j], -ratios[j], residual(j + 1), y);
      memory.add(s, y);
    }
    Spare<double[]> spare = Spare.vector(first == null ? 0 : length);
    Preconditioner firstLevel = first; // The operator must not keep the Lanczos vectors alive.
    LinearOperator inverse =
        LinearOperator.symmetric(
            length,
            (v, out) ->
                spare.lend(
                    work ->
                        memory.multiply(
                            firstLevel == null
                                ? InitialInverse.scalar(1)
                                : new InitialInverse.General(1, firstLevel, work),
                            v,
                            out)));
    return Preconditioners.update("L-BFGS", first, factor(memory), inverse);
  }

  /**
   * The product of the I + sⱼ(rⱼ/√αⱼ − yⱼ/αⱼ)ᵀ, which conjugacy turns into a sum. Only the last
   * residual is stored, since rⱼ = yⱼ + √βⱼ₊₁ rⱼ₊₁.
   */
  private LowRank factor(PairMemory memory) {
    int count = memory.size();
    double[][] steps = new double[count][];
    double[][] changes = new double[count + 1][];
    Arrays.setAll(steps, memory::step);
    Arrays.setAll(changes, j -> j < count ? memory.change(j) : residual(count).clone());
    DMatrixRMaj core = new DMatrixRMaj(count, count + 1);
    for (int j = 0; j < count; j++) {
      double weight = 1 / Math.sqrt(alphas[j]);
      core.set(j, j, weight - 1 / alphas[j]);
      for (int later = j + 1; later <= count; later++) {
        weight *= ratios[later - 1];
        core.set(j, later, weight);
      }
    }
    return new LowRank(length, steps, core, changes);
  }

  private double[] residual(int step) {
    return step < residuals.length ? residuals[step] : new double[length];
  }

  @Override
  public String toString() {
    return "Krylov space of " + size() + " steps";
  }
}
