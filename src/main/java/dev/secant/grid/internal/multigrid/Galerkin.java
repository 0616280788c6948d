package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import java.util.ArrayList;
import java.util.List;

/**
 * The coarse stencil PᵀAP for a tensor-product P, as one {@link AxisProduct} after another. It is
 * formed in slabs across the outermost axis, so the partly coarsened stencils are never held whole.
 */
final class Galerkin {
  /** The coarse nodes in a slab: enough to divide among threads. */
  private static final int SLAB = 1 << 15;

  private final List<AxisProduct> stages = new ArrayList<>();
  private final Stencil coarse;
  private final int layers;
  private final int perSlab;

  /** Coarsens the given axes, which come outermost first, by their bands. */
  Galerkin(Stencil fine, List<Integer> axes, AxisTransfer[] prolongations) {
    Shape shape = fine.shape();
    int outer = shape.nz() > 1 ? 2 : shape.ny() > 1 ? 1 : 0;
    for (int axis : axes) {
      shape = shape.with(axis, prolongations[axis].columns());
    }
    layers = shape.count(outer);
    perSlab = Math.min(layers, SLAB / shape.stride(outer) + 1);
    Stencil product = fine;
    for (int axis : axes) {
      int nodes = product.shape().with(axis, prolongations[axis].columns()).nodes();
      int window = stages.size() == axes.size() - 1 ? nodes : nodes / layers * perSlab;
      AxisProduct stage = new AxisProduct(product, axis, prolongations[axis], window);
      stages.add(stage);
      product = stage.coarse();
    }
    coarse = product;
  }

  Stencil coarse() {
    return coarse;
  }

  /** Forms the product anew from the fine stencil's present coefficients. */
  void update() {
    for (int first = 0; first < layers; first += perSlab) {
      int base = 0;
      for (int s = 0; s < stages.size(); s++) {
        int layer = stages.get(s).coarse().shape().nodes() / layers;
        int own = s == stages.size() - 1 ? 0 : first * layer;
        stages.get(s).update(first * layer, Math.min(layers, first + perSlab) * layer, base, own);
        base = own;
      }
    }
  }
}
