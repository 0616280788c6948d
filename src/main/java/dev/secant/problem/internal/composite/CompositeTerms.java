package dev.secant.problem.internal.composite;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Kink;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.element.PartitionKinks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** Finds single terms of a composite function for messages, and writes them in the user's names. */
final class CompositeTerms {
  private CompositeTerms() {}

  /** The first term without a finite value or, failing that, without finite derivatives. */
  static Optional<String> diagnose(
      CompositeFunction function, double[] x, IntFunction<String> heading) {
    double[] z = function.extend(x);
    for (boolean values : new boolean[] {true, false}) {
      for (int k = 0; k <= function.last(); k++) {
        SummedRows layer = function.function(k);
        int row =
            values ? firstNotFinite(layer.termValues(z)) : firstNotFinite(layer.termJacobian(z));
        for (TermGroup group : layer.layer().groups()) {
          if (row >= 0 && row < group.count()) {
            String words = k == function.last() ? heading.apply(group.outputs()[row]) : "";
            return explain(function, group, row, z).map(words::concat);
          }
          row -= group.count();
        }
        int output = firstNotFinite(layer.layer().constants());
        if (output >= 0) {
          String words = k == function.last() ? heading.apply(output) : "";
          return Optional.of(
              words + "A term without variables is " + layer.layer().constants()[output] + ".");
        }
      }
    }
    return Optional.empty();
  }

  private static int firstNotFinite(double[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> !Double.isFinite(values[i]))
        .findFirst()
        .orElse(-1);
  }

  private static int firstNotFinite(DMatrixSparseCSC matrix) {
    return IntStream.range(0, matrix.nz_length)
        .filter(at -> !Double.isFinite(matrix.nz_values[at]))
        .map(at -> matrix.nz_rows[at])
        .min()
        .orElse(-1);
  }

  private static Optional<String> explain(
      CompositeFunction function, TermGroup group, int use, double[] z) {
    List<String> names = names(function, group, use);
    Map<String, Double> point = new HashMap<>();
    group.data().forEach((name, values) -> point.put(name, values[values.length == 1 ? 0 : use]));
    for (int k = 0; k < names.size(); k++) {
      point.put(names.get(k), z[group.indices()[use * names.size() + k]]);
    }
    Expression term = renamed(group.formula(), group.variables(), names);
    return Diagnosis.explain(term, names.stream().distinct().toList(), point)
        .map(text -> text.replace("`", ""));
  }

  /** The names of a use's variables, such as x[17]. An intermediate keeps the group's name. */
  private static List<String> names(CompositeFunction function, TermGroup group, int use) {
    int arity = group.variables().size();
    List<String> names = new ArrayList<>();
    for (int k = 0; k < arity; k++) {
      int index = group.indices()[use * arity + k];
      names.add(
          index < function.size() ? function.variables().get(index) : group.variables().get(k));
    }
    return names;
  }

  private static Expression renamed(Expression term, List<String> old, List<String> names) {
    Map<String, Expression> replacements = new HashMap<>();
    for (int k = 0; k < old.size(); k++) {
      replacements.put(old.get(k), Expression.variable(names.get(k)));
    }
    return term.substitute(replacements);
  }

  static Optional<Kinks> kinks(CompositeFunction function, boolean objective) {
    List<TermGroup> groups =
        function.layers().stream().flatMap(layer -> layer.groups().stream()).toList();
    if (groups.stream()
        .allMatch(group -> Kink.all(List.of(group.formula()), group.variables()).isEmpty())) {
      return Optional.empty();
    }
    int size = function.size() + function.intermediates();
    return Optional.of(
        new PartitionKinks(SummedRows.partition(size, groups)) {
          @Override
          protected double[] extend(double[] x) {
            return function.extend(x);
          }

          @Override
          protected String text(Kink kink, int group, int use) {
            TermGroup terms = groups.get(group);
            Expression term = renamed(kink.term(), terms.variables(), names(function, terms, use));
            return Diagnosis.brief(Node.of(term)).replace("`", "");
          }

          @Override
          protected Optional<Objective> with(List<Expression> formulas) {
            List<Layer> layers = rewritten(function, formulas);
            return Optional.of(
                new CompositeFunction(
                        function.variables(), objective ? layers : squared(layers, size))
                    .objective());
          }
        });
  }

  private static List<Layer> rewritten(CompositeFunction function, List<Expression> formulas) {
    Iterator<Expression> next = formulas.iterator();
    List<Layer> layers = new ArrayList<>();
    for (Layer layer : function.layers()) {
      List<TermGroup> groups = new ArrayList<>();
      layer.groups().forEach(group -> groups.add(group.withFormula(next.next())));
      layers.add(new Layer(groups, layer.constants()));
    }
    return layers;
  }

  /** The layers of half the sum of the squared outputs, which would be numbered from first on. */
  private static List<Layer> squared(List<Layer> layers, int first) {
    List<Layer> all = new ArrayList<>(layers);
    Layer last = layers.get(layers.size() - 1);
    List<TermGroup> rows = last.groups();
    if (last.hasOneUseForEachOutput()) {
      all.remove(layers.size() - 1);
    } else {
      int[] outputs = IntStream.range(first, first + last.outputs()).toArray();
      rows = List.of(TermGroup.linear(new double[] {1}, outputs, outputs));
    }
    List<TermGroup> squares =
        rows.stream()
            .map(
                row ->
                    row.withFormula(row.formula().squared().dividedBy(2))
                        .withOutputs(new int[row.count()]))
            .toList();
    all.add(new Layer(squares, new double[1]));
    return all;
  }
}
