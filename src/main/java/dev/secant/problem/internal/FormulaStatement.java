package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.NameList;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.formula.internal.terms.Variables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Variables and formulas as the user stated them, shared by all values of their constants. */
final class FormulaStatement implements Serializable {
  private static final long serialVersionUID = 1;

  final transient List<Node> declarations;
  final transient List<Formula> formulas;

  /** The names of the scalars and of the arrays among the variables. */
  final transient List<String> declared;

  /** The names that need a value: neither variables nor indices. */
  final transient List<String> given;

  /** The names that occur with an index. */
  final transient Set<String> indexed = new HashSet<>();

  /** Null if there are arrays, sums over indices or families. */
  final transient @Nullable FormulaKernels kernels;

  FormulaStatement(List<Node> declarations, List<Formula> formulas) {
    if (formulas.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no formula. List the variables first, then give at least one formula.");
    }
    this.declarations = declarations;
    this.formulas = formulas;
    declared = Formula.checkedNames(declarations.stream().map(Variables::nameOf).toList());
    if (declarations.stream().allMatch(Node::isName)
        && formulas.stream().noneMatch(Formula::isIndexed)) {
      kernels = new FormulaKernels(declared, expressions());
      given = kernels.constants();
      return;
    }
    kernels = null;
    List<Node> roots = new ArrayList<>(declarations);
    formulas.forEach(formula -> roots.addAll(formula.roots()));
    Set<String> others = new HashSet<>(declared);
    for (Node node : Graphs.order(roots)) {
      if (node.operation() == Operation.RANGE) {
        others.add(node.first().name());
      } else if (node.operation() == Operation.ENTRY) {
        indexed.add(node.first().name());
      }
    }
    given =
        NameList.copyOf(
            Graphs.names(roots).stream().filter(name -> !others.contains(name)).toList());
  }

  List<Expression> expressions() {
    return formulas.stream().map(Formula::expression).toList();
  }

  private Object writeReplace() {
    return new Text(declarations, formulas);
  }

  /** The serial form, which holds no compiled code. */
  private record Text(List<Node> declarations, List<Formula> formulas) implements Serializable {
    private Object readResolve() {
      return new FormulaStatement(declarations, formulas);
    }
  }
}
