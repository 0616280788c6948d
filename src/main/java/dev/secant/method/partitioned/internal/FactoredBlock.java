package dev.secant.method.partitioned.internal;

import static dev.secant.problem.internal.element.Lanes.packed;

import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.InternalVariables;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.PackedMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A chunk's quasi-Newton matrices, updated as LDLᵀ on the internal variables (Griewank and Toint
 * 1982, equation 46) and multiplied out once an iteration for the products. A use that has gone
 * over to SR1 has no factor until its matrix is positive definite again, and one under PSB none at
 * all.
 */
public final class FactoredBlock extends PackedMatrices implements SecantBlock {
  // A use's stage, kept as a number so that it is saved and inherited with the matrices.
  private static final double RANK_ONE = -1;
  private static final double FACTORED = 0;
  private static final double UNSCALED = 1;

  private final UpdateRule rule;
  private final Supplier<PackedLdl> scratch;
  private final int rank;
  private final int count;
  private final double[][] factor;
  private final double[] stage;

  public FactoredBlock(
      ElementKind kind,
      InternalVariables internal,
      int count,
      UpdateRule rule,
      Supplier<PackedLdl> scratch) {
    super(kind, internal, count);
    this.rule = rule;
    this.scratch = scratch;
    this.count = count;
    rank = internal.rank();
    factor = new double[entries.length][count];
    stage = new double[count];
  }

  /** Gives every use one positive definite matrix, packed with a single lane. */
  public void fill(double[][] matrix, boolean scaleLater) {
    PackedLdl.factor(matrix, rank, factor, 0);
    for (int at = 0; at < entries.length; at++) {
      Arrays.fill(entries[at], matrix[at][0]);
      Arrays.fill(factor[at], factor[at][0]);
    }
    Arrays.fill(stage, scaleLater ? UNSCALED : FACTORED);
  }

  /** Takes the pivots' part of matrices on all the variables. BFGS and DFP make them convex. */
  public void take(double[][] whole) {
    for (int a = 0; a < rank; a++) {
      for (int b = 0; b <= a; b++) {
        double[] source = whole[packed(internal.pivot(a), internal.pivot(b))];
        Arrays.setAll(entries[packed(a, b)], i -> Double.isFinite(source[i]) ? source[i] : 0);
      }
    }
    for (int i = 0; i < count; i++) {
      boolean definite = PackedLdl.factor(entries, rank, factor, i);
      boolean unfactored = rule == UpdateRule.PSB || (!definite && rule == UpdateRule.BFGS_OR_SR1);
      stage[i] = unfactored ? RANK_ONE : FACTORED;
    }
    scratch.get().expand(factor, entries, stage, count);
  }

  /** Gives a use a multiple of the matrix of a use in a block of the same rank. */
  public void inherit(int use, FactoredBlock parent, int parentUse, double multiple) {
    for (int at = 0; at < entries.length; at++) {
      entries[at][use] = multiple * parent.entries[at][parentUse];
      factor[at][use] = parent.factor[at][parentUse];
    }
    for (int j = 0; j < rank; j++) {
      factor[packed(j, j)][use] *= multiple;
    }
    stage[use] = parent.stage[parentUse];
  }

  @Override
  public void update(Pairs pairs) {
    PackedLdl factors = scratch.get();
    double[] sBs = factors.spare[0];
    double[] rho = factors.spare[1];
    double[] alongBs = factors.spare[2];
    double[] alongY = factors.spare[3];
    factors.multiply(factor, pairs.s, sBs, count);
    boolean anyRankOne = false;
    for (int i = 0; i < count; i++) {
      // Unlike BFGS and the first scaling, DFP does not divide by sᵀBs.
      boolean defined = sBs[i] > 0 || (rule == UpdateRule.DFP && stage[i] == FACTORED);
      boolean convex = pairs.moved(i) && pairs.curved(i) && defined;
      if (stage[i] != FACTORED || !convex) {
        advance(i, pairs, sBs[i], convex);
      }
      stage[i] = rule == UpdateRule.PSB ? RANK_ONE : stage[i];
      anyRankOne |= stage[i] == RANK_ONE;
      boolean updated = convex && stage[i] == FACTORED;
      rho[i] = updated ? 1 / pairs.ys[i] : 0;
      alongBs[i] = updated && rule != UpdateRule.DFP ? 1 / sBs[i] : 0;
      alongY[i] = rule == UpdateRule.DFP ? rho[i] : 0;
    }
    for (int j = 0; j < rank; j++) {
      Lanes.multiply(alongBs, factors.z[j], factors.z[j], count);
      Lanes.addProduct(alongY, pairs.y[j], factors.z[j], count);
    }
    factors.update(factor, pairs.s, pairs.y, rho, count);
    factors.expand(factor, entries, stage, count);
    if (anyRankOne) {
      updateRankOne(pairs, factors);
      for (int i = 0; i < count && rule != UpdateRule.PSB; i++) {
        if (stage[i] == RANK_ONE && PackedLdl.factor(entries, rank, factor, i)) {
          stage[i] = FACTORED;
        }
      }
    }
  }

  /** Scales a use before its first update by equation (47), or hands it over to SR1. */
  private void advance(int use, Pairs pairs, double sBs, boolean convex) {
    if (stage[use] == UNSCALED && convex) {
      // This leaves Bs/sᵀBs as it is.
      inherit(use, this, use, pairs.ys[use] / sBs);
      stage[use] = FACTORED;
    } else if (rule != UpdateRule.BFGS_OR_SR1) {
      // The paper scales at the first iteration or never.
      stage[use] = FACTORED;
    } else if (!convex && pairs.moved(use)) {
      double length = Math.sqrt(pairs.ss[use]);
      double noise = Math.sqrt(pairs.gradientNoise[use]);
      double change = Math.sqrt(pairs.yy[use]);
      if (stage[use] == UNSCALED && change > noise) {
        inherit(use, this, use, change * length / sBs);
      }
      stage[use] = Math.max(change, sBs / length) > noise ? RANK_ONE : stage[use];
    }
  }

  private void updateRankOne(Pairs pairs, PackedLdl factors) {
    double[][] r = factors.z;
    double[] rs = factors.spare[0];
    double[] rr = factors.spare[1];
    Lanes.multiplySymmetric(entries, rank, pairs.s, r, count);
    for (int j = 0; j < rank; j++) {
      Lanes.subtract(pairs.y[j], r[j], r[j], count);
    }
    Lanes.dots(r, pairs.s, rank, rs, count);
    Lanes.dots(r, r, rank, rr, count);
    // Both SR1 and PSB add (rvᵀ + vrᵀ)/vᵀs - (rᵀs)vvᵀ/(vᵀs)², with v = r and v = s.
    for (int i = 0; i < count; i++) {
      if (stage[i] != RANK_ONE || !pairs.moved(i) || !(rr[i] > pairs.gradientNoise[i])) {
        continue;
      }
      boolean safe = rule != UpdateRule.PSB && pairs.admitsRankOne(i, rs[i], rr[i]);
      double[][] v = safe ? r : pairs.s;
      double vs = safe ? rs[i] : pairs.ss[i];
      for (int a = 0; a < rank; a++) {
        for (int b = 0; b <= a; b++) {
          entries[packed(a, b)][i] +=
              (r[a][i] * v[b][i] + v[a][i] * (r[b][i] - rs[i] / vs * v[b][i])) / vs;
        }
      }
    }
  }

  @Override
  public void scale(double multiple) {
    for (int i = 0; i < count; i++) {
      inherit(i, this, i, multiple);
    }
  }

  @Override
  public List<double[]> state() {
    List<double[]> rows = new ArrayList<>(List.of(entries));
    rows.addAll(List.of(factor));
    rows.add(stage);
    return rows;
  }
}
