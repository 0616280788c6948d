package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The outputs of indexed formulas, in order: one for a formula, and one for each tuple of a family.
 * The output of a relation is left - right, and that of a two-sided one is its middle.
 */
public final class Outputs {
  private final List<Formula> formulas;
  private final List<Expansion> expansions = new ArrayList<>();
  private final List<IndexSet> families = new ArrayList<>();

  /** An empty family is replaced by the formula after it. */
  private final NavigableMap<Integer, Integer> formulasByFirstOutput = new TreeMap<>();

  private final List<Layer> layers;
  private final int count;

  /** Checks and expands the formulas. */
  public Outputs(List<Formula> formulas, Scope scope) {
    this.formulas = formulas;
    Layers all = new Layers(scope.variables().size());
    int next = 0;
    for (Formula formula : formulas) {
      Expansion expansion = new Expansion(scope, formula, all);
      IndexSet family =
          expansion.tabulate(IndexSet.SINGLE, formula.roots().get(0)).extended(formula.family());
      formulasByFirstOutput.put(next, expansions.size());
      expansions.add(expansion);
      families.add(family.numberedFrom(next));
      next = Math.addExact(next, family.count());
    }
    count = next;
    Layers.Open last = new Layers.Open(count);
    for (int k = 0; k < formulas.size(); k++) {
      List<Node> sides = formulas.get(k).sides();
      Node right = sides.size() == 2 ? sides.get(1) : Node.number(0);
      expansions.get(k).add(sides.get(sides.size() == 3 ? 1 : 0), right, families.get(k), last);
    }
    all.close(last);
    layers = all.all();
  }

  public List<Layer> layers() {
    return layers;
  }

  /** The least value that each output may take as a constraint. */
  public double[] lower() {
    return bounds(Relation.AT_MOST, Double.NEGATIVE_INFINITY);
  }

  /** The greatest value that each output may take as a constraint. */
  public double[] upper() {
    return bounds(Relation.AT_LEAST, Double.POSITIVE_INFINITY);
  }

  /** Bounds on the side that is open for {@code left relation right}. */
  private double[] bounds(Relation relation, double open) {
    double[] bounds = new double[count];
    for (int k = 0; k < formulas.size(); k++) {
      Formula formula = formulas.get(k);
      boolean same = formula.relation() == relation;
      double[] values = {same ? open : 0};
      if (formula.sides().size() == 3) {
        Node side = formula.sides().get(same ? 0 : 2);
        if (expansions.get(k).hasVariables(side)) {
          throw formula.error(
              "The outer side "
                  + side
                  + " of a two-sided constraint has a variable; state the two inequalities separately.",
              side);
        }
        values = expansions.get(k).tabulate(families.get(k), side).values(side);
      }
      int[] outputs = families.get(k).outputs();
      for (int t = 0; t < outputs.length; t++) {
        bounds[outputs[t]] = Tabulation.at(values, t);
      }
    }
    return bounds;
  }

  /** The position of the formula that gives an output. */
  public int formulaOf(int output) {
    return formulasByFirstOutput.floorEntry(output).getValue();
  }

  /** Words such as " at i = 3" for an output of a family, and none for any other. */
  public String indicesOf(int output) {
    IndexSet family = families.get(formulaOf(output));
    return family.at(output - family.outputs()[0]);
  }

  /** The text of an output's formula, and its indices. */
  public String label(int output) {
    return formulas.get(formulaOf(output)) + indicesOf(output);
  }
}
