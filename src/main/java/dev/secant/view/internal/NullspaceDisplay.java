package dev.secant.view.internal;

import dev.secant.problem.Nullspace;
import dev.secant.view.internal.Sheet.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A nullspace: a basis, one direction a row, and the variables that remain. */
final class NullspaceDisplay implements Display<Nullspace> {
  /** The most variables for which directions are written out. */
  static final int MOST = 24;

  @Override
  public Class<Nullspace> type() {
    return Nullspace.class;
  }

  @Override
  public Map<String, String> show(Nullspace nullspace) {
    String size =
        "dimension "
            + nullspace.dimension()
            + " in "
            + Numbers.count(nullspace.arity(), "variable");
    Card card = Card.titled("Nullspace", size);
    if (nullspace.arity() <= MOST) {
      Sheet sheet = new Sheet();
      String label = "flat along";
      for (double[] direction : nullspace.basis()) {
        List<Cell> row =
            new ArrayList<>(List.of(Cell.text(label).muted().styled("padding-left:0;")));
        Arrays.stream(direction).mapToObj(Cell::number).forEach(row::add);
        sheet.row(row);
        label = "and";
      }
      card.sheet(sheet).facts("internal variables", internalVariables(nullspace));
    }
    return card.bundle();
  }

  static String internalVariables(Nullspace nullspace) {
    List<String> variables = nullspace.internalVariables();
    return variables.isEmpty() ? "none" : String.join(",\u2003", variables);
  }
}
