package dev.secant.kernel.jupyter;

import java.util.List;
import java.util.stream.Collectors;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/** What Shift-Tab shows: the signatures that fit the code at the cursor, with their Javadoc. */
final class Help {
  private final SourceCodeAnalysis analysis;
  private final Javadocs javadocs;

  Help(SourceCodeAnalysis analysis, Javadocs javadocs) {
    this.analysis = analysis;
    this.javadocs = javadocs;
  }

  /** Plain text, which is empty if nothing is known. */
  String at(String code, int cursor) {
    int end = Math.max(0, Math.min(cursor, code.length()));
    while (end < code.length() && Character.isJavaIdentifierPart(code.charAt(end))) {
      end++;
    }
    String before = code.substring(0, end);
    if (before.isBlank()) {
      return "";
    }
    boolean isCall = code.substring(end).stripLeading().startsWith("(");
    // Imports and declarations earlier in the cell can keep JShell from analysing it as a whole.
    for (String text : List.of(before, lastStatement(before))) {
      for (String query : isCall ? List.of(text + "(") : List.of(text, text + "(")) {
        List<Documentation> found = analysis.documentation(query, query.length(), true);
        if (!found.isEmpty()) {
          return found.stream().map(this::describe).distinct().collect(Collectors.joining("\n\n"));
        }
      }
    }
    return "";
  }

  private String lastStatement(String code) {
    String rest = code;
    for (var split = Statements.first(analysis, rest);
        split.completeness().isComplete() && !split.rest().isBlank();
        split = Statements.first(analysis, rest)) {
      rest = split.rest();
    }
    return rest;
  }

  /** JShell has the Javadoc of the JDK, where that is installed with its sources. */
  private String describe(Documentation found) {
    String javadoc = found.javadoc();
    return javadocs
        .describe(found.signature())
        .orElseGet(() -> Javadocs.entry(found.signature(), javadoc == null ? "" : javadoc));
  }
}
