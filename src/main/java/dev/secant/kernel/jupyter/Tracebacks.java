package dev.secant.kernel.jupyter;

import dev.secant.formula.internal.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;

/** Describes errors in the user's terms: cells and lines, without JShell's own frames. */
final class Tracebacks {
  private static final int MAX_FRAMES = 12;
  private static final int MAX_CAUSES = 10;

  /** Any shorter name is one letter away from many others. */
  private static final int MIN_SUGGESTED_LENGTH = 3;

  private static final Pattern NAME_AT_END = Pattern.compile("\\p{javaJavaIdentifierPart}+$");
  private static final List<String> OUT_OF_MEMORY_ADVICE =
      List.of(
          "Variables keep their memory until they are set to null.",
          "To raise the limit, set SECANT_JAVA_OPTIONS=-Xmx16g (say) and start Secant again.");

  private final JShell shell;
  private final Map<String, SourceLine> snippetStarts = new HashMap<>();
  private SourceLine current = new SourceLine("start-up", 1);

  Tracebacks(JShell shell) {
    this.shell = shell;
    shell.onSnippetEvent(event -> snippetStarts.putIfAbsent("#" + event.snippet().id(), current));
  }

  /** Says where the next snippet starts. */
  void nextSnippetIsAt(SourceLine place) {
    current = place;
  }

  /** An exception followed by its causes. */
  static List<Throwable> chain(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = thrown;
        link != null && !chain.contains(link) && chain.size() < MAX_CAUSES;
        link = link.getCause()) {
      chain.add(link);
    }
    return chain;
  }

  /** Describes {@code thrown}, given the frames of its whole chain as JShell has mapped them. */
  CellFailure ofException(Throwable thrown, StackTraceElement[] mapped) {
    List<String> lines = new ArrayList<>();
    int offset = 0;
    Throwable outer = thrown;
    for (Throwable link : chain(thrown)) {
      StackTraceElement[] frames = link.getStackTrace();
      boolean isCause = !link.equals(thrown);
      // A solver's exception already shows the message and the frames of the user's own.
      boolean repeats =
          isCause
              && Arrays.equals(frames, outer.getStackTrace())
              && message(outer).contains(link.getClass().getName());
      outer = link;
      for (int i = 0; i < frames.length && offset + i < mapped.length; i++) {
        frames[i] = mapped[offset + i];
      }
      offset += frames.length;
      if (!repeats) {
        if (isCause) {
          lines.add(
              "Caused by " + name(link) + (message(link).isEmpty() ? "" : ": ") + message(link));
        }
        lines.addAll(describe(frames, link instanceof IllegalArgumentException));
      }
      for (Throwable note : link.getSuppressed()) {
        lines.add("Note: " + (message(note).isEmpty() ? name(note) : message(note)));
      }
    }
    if (thrown instanceof OutOfMemoryError) {
      lines.addAll(OUT_OF_MEMORY_ADVICE);
    }
    return new CellFailure(name(thrown), message(thrown), lines);
  }

  /** Describes a failure outside the user's code, such as one of the compiler. */
  CellFailure ofKernelFailure(Throwable thrown, SourceLine place) {
    for (Throwable link : chain(thrown)) {
      if (link instanceof StackOverflowError) {
        return new CellFailure(
            name(link),
            "the statement is too long or too deeply nested for the Java compiler.",
            List.of("    at " + place, "Split it into several statements, or use a loop."));
      } else if (link instanceof OutOfMemoryError) {
        List<String> lines = new ArrayList<>(List.of("    at " + place));
        lines.addAll(OUT_OF_MEMORY_ADVICE);
        return new CellFailure(name(link), message(link), lines);
      }
    }
    return ofException(thrown, new StackTraceElement[0]);
  }

  /**
   * The user's frames. Above them, a library's frames show where it failed, unless it refused an
   * argument: then its message is enough.
   */
  private List<String> describe(StackTraceElement[] frames, boolean refusal) {
    List<String> lines = new ArrayList<>();
    boolean showLibrary = !refusal;
    for (StackTraceElement frame : frames) {
      Optional<String> own = inCell(frame);
      if (own.isPresent()) {
        showLibrary = false;
        lines.add("    at " + own.get());
      } else if (frame.getClassName().matches("(io\\.github\\.spencerpark|jdk\\.jshell)\\..*")) {
        break;
      } else if (!frame.getClassName().matches("(java|jdk|sun)\\..*")
          && (showLibrary || !frame.getClassName().startsWith("dev.secant."))) {
        lines.add("    at " + frame);
      }
    }
    if (lines.size() > MAX_FRAMES) {
      List<String> middle = lines.subList(MAX_FRAMES - 3, lines.size() - 2);
      String omitted = "    ... " + middle.size() + " more";
      middle.clear();
      lines.add(MAX_FRAMES - 3, omitted);
    }
    return lines;
  }

  private Optional<String> inCell(StackTraceElement frame) {
    String method = frame.getMethodName();
    String owner = frame.getClassName().isEmpty() ? "" : frame.getClassName() + ".";
    String name = method.startsWith("lambda$") ? "a lambda" : owner + method;
    boolean topLevel = method.isEmpty() || method.startsWith("do_it$");
    return Optional.ofNullable(snippetStarts.get(frame.getFileName()))
        .map(start -> start.down(Math.max(0, frame.getLineNumber() - 1)))
        .map(place -> topLevel ? place.toString() : place + ", in " + name);
  }

  /** Describes a snippet, starting at {@code place}, that does not compile. */
  CellFailure ofRejected(Snippet snippet, SourceLine place) {
    List<Diag> errors = shell.diagnostics(snippet).filter(Diag::isError).toList();
    if (errors.isEmpty() && snippet instanceof DeclarationSnippet declaration) {
      return ofUnresolved(declaration, place);
    }
    String source = snippet.source();
    String first = "the statement does not compile";
    List<String> lines = new ArrayList<>();
    for (Diag error : errors) {
      List<String> message =
          error
              .getMessage(Locale.ROOT)
              .lines()
              .filter(line -> !line.isBlank() && !line.strip().startsWith("location:"))
              .toList();
      if (lines.isEmpty() && !message.isEmpty()) {
        first = message.get(0);
        message = message.subList(1, message.size());
      }
      lines.addAll(message);
      int start = (int) Math.max(0, Math.min(error.getStartPosition(), source.length()));
      lines.add("    at " + place.at(source, start));
      lines.addAll(underline(source, start, (int) error.getEndPosition()));
      if (error.getCode().startsWith("compiler.err.cant.resolve")
          && error.getEndPosition() > start) {
        String suggestion =
            nearestName(
                source.substring(0, (int) Math.min(error.getEndPosition(), source.length())));
        if (!suggestion.isEmpty()) {
          lines.add(suggestion);
        }
      }
    }
    return new CellFailure("CompileError", first, lines);
  }

  /** Describes the use, at {@code place}, of a declaration that refers to something undefined. */
  CellFailure ofUnresolved(DeclarationSnippet declaration, SourceLine place) {
    String missing = String.join(", ", shell.unresolvedDependencies(declaration).toList());
    String reason = missing.isEmpty() ? " no longer compiles" : " needs the undefined " + missing;
    List<String> lines = new ArrayList<>(List.of("    at " + place));
    shell
        .unresolvedDependencies(declaration)
        .map(
            dependency ->
                nearestName(dependency.replaceFirst("^\\w+ ", "").replaceFirst("\\(.*", "")))
        .filter(suggestion -> !suggestion.isEmpty())
        .forEach(lines::add);
    return new CellFailure("CompileError", declaration.name() + reason, lines);
  }

  /**
   * Suggests what Tab would offer in place of the unknown name that ends the code, if any is near.
   */
  private String nearestName(String code) {
    Matcher name = NAME_AT_END.matcher(code);
    if (!name.find()) {
      return "";
    }
    String before = code.substring(0, name.start());
    List<String> known =
        shell
            .sourceCodeAnalysis()
            .completionSuggestions(before, before.length(), new int[1])
            .stream()
            .map(suggestion -> suggestion.continuation().replaceFirst("[(.<].*", ""))
            .filter(candidate -> !candidate.equals(name.group()) && !candidate.startsWith("$"))
            .distinct()
            .toList();
    return name.group().length() < MIN_SUGGESTED_LENGTH
        ? ""
        : Formula.suggestion(name.group(), known).strip();
  }

  private static List<String> underline(String source, int start, int end) {
    int from = source.lastIndexOf('\n', start - 1) + 1;
    int newline = source.indexOf('\n', start);
    int to = newline < 0 ? source.length() : newline;
    String indent = source.substring(from, start).replaceAll("[^\t]", " ");
    return List.of(
        "    " + source.substring(from, to),
        "    " + indent + "^".repeat(Math.max(1, Math.min(end, to) - start)));
  }

  private static String name(Throwable thrown) {
    String name = thrown.getClass().getSimpleName();
    return name.isEmpty() ? "Exception" : name;
  }

  private static String message(Throwable thrown) {
    return Objects.requireNonNullElse(thrown.getMessage(), "")
        .replaceAll("REPL\\.\\$JShell\\$\\w+[.$]", "");
  }
}
