package dev.secant.kernel.cli;

import java.nio.file.Path;
import java.util.Locale;

/** What {@code run} takes a file for, by its extension. */
public enum FileKind {
  NOTEBOOK,
  SCRIPT,
  PAGE,
  OTHER;

  public static FileKind of(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "ipynb" -> NOTEBOOK;
      case "jsh", "jshell" -> SCRIPT;
      case "md" -> PAGE;
      default -> OTHER;
    };
  }
}
