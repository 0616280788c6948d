package dev.secant.kernel.jupyter;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;

/** Finds where statements end, with corrections to JShell's analysis. */
final class Statements {
  /** JShell holds that no statement ends in "&gt;", as {@code o instanceof List<?>} does. */
  private static final Pattern GENERIC_INSTANCEOF =
      Pattern.compile(
          "(\\binstanceof\\s+(?:final\\s+)?[\\p{javaJavaIdentifierPart}.]++)(\\s*<[\\p{javaJavaIdentifierPart}\\s.,?<>\\[\\]]*>)");

  /** It also holds that no throw follows an arrow, as one does in a rule of a switch. */
  private static final Pattern ARROW_THROW =
      Pattern.compile("(->(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+)(throw)\\b");

  /** The first statement of some code, and the code after it. */
  record Split(Completeness completeness, String statement, String rest) {}

  private Statements() {}

  /** Splits off the first statement. If that is not complete, the rest is all of the code. */
  static Split first(SourceCodeAnalysis analysis, String code) {
    String masked = mask(code);
    CompletionInfo found = analysis.analyzeCompletion(masked);
    if (!found.completeness().isComplete()) {
      return new Split(found.completeness(), "", code);
    }
    StringBuilder statement = new StringBuilder(found.source());
    for (int i = 0; i < Math.min(statement.length(), code.length()); i++) {
      if (masked.charAt(i) != code.charAt(i) && statement.charAt(i) == '_') {
        statement.setCharAt(i, code.charAt(i));
      }
    }
    String rest = code.substring(code.length() - found.remaining().length());
    return new Split(found.completeness(), statement.toString(), rest);
  }

  /** Code of the same length, with underscores in place of what JShell would misjudge. */
  static String mask(String code) {
    String masked = GENERIC_INSTANCEOF.matcher(code).replaceAll(Statements::masked);
    return ARROW_THROW.matcher(masked).replaceAll(Statements::masked);
  }

  private static String masked(MatchResult match) {
    return Matcher.quoteReplacement(match.group(1)) + "_".repeat(match.group(2).length());
  }
}
