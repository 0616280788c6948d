package dev.secant.contract;

import dev.secant.grid.Grid;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.run.Minimizer;
import java.util.List;

/** The contract for {@code multilevel()} on its V-cycle of stencils. */
class StencilCycleContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    // A single line is solved by the smoother alone; several lines need coarse levels.
    return List.of(
        Recast.onGrid("multilevel on one line", Multilevel.standard(), size -> Grid.of(size + 2)),
        Recast.onGrid(
            "multilevel on several lines",
            Multilevel.standard(),
            size -> size % 2 == 0 ? Grid.of(size / 2 + 2, 4) : Grid.of(3, size + 2)));
  }
}
