package dev.secant.contract;

import static dev.secant.Secant.multiSecant;

import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.run.Minimizer;
import java.util.List;

class MultiSecantContractTest extends MinimizerContract {
  @Override
  List<Minimizer> methods() {
    return List.of(
        multiSecant(),
        multiSecant().selection(Selection.FULL).equation(Equation.EIGENVALUE_5_4).memory(12));
  }
}
