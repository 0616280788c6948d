package dev.secant.kernel.jupyter;

import dev.secant.kernel.Bundle;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The imports that a first cell starts with: those of the scripts, and all of Secant. */
final class Imports {
  static final Pattern LINE = Pattern.compile("(?m)^import [\\w .*]+;");

  private static final Pattern WILDCARD = Pattern.compile("import ([\\w.]+)\\.\\*;");
  private static final Pattern PUBLIC_CLASS_FILE =
      Pattern.compile("dev/secant/(?!kernel/)(?!(.*/)?internal/)[\\w/]+\\.class");

  private Imports() {}

  /** The import lines of {@code scripts}, followed by those for Secant's packages. */
  static List<String> of(String scripts) throws IOException {
    Set<String> lines = new LinkedHashSet<>();
    LINE.matcher(scripts).results().forEach(line -> lines.add(line.group()));
    List<String> foreign = new ArrayList<>(List.of("java.lang"));
    for (Matcher wildcard = WILDCARD.matcher(scripts); wildcard.find(); ) {
      foreign.add(wildcard.group(1));
    }
    for (String entry : Bundle.entries("dev/secant/")) {
      if (!isPublicClassFile(entry)) {
        continue;
      }
      String name = entry.substring(0, entry.length() - ".class".length()).replace('/', '.');
      int dot = name.lastIndexOf('.');
      lines.add("import " + name.substring(0, dot) + ".*;");
      if (name.equals("dev.secant.Secant")) {
        lines.add("import static " + name + ".*;");
      }
      // Two wildcards that offer one name make it ambiguous. An import by name settles it.
      if (foreign.stream().anyMatch(other -> exists(other + name.substring(dot)))
          && isPublic(name)) {
        lines.add("import " + name + ";");
      }
    }
    return List.copyOf(lines);
  }

  /** Whether a path in the jar is that of a top-level class in a public package. */
  static boolean isPublicClassFile(String entry) {
    return PUBLIC_CLASS_FILE.matcher(entry).matches();
  }

  private static boolean exists(String name) {
    return Class.forName(
            name.startsWith("java.") ? Object.class.getModule() : Imports.class.getModule(), name)
        != null;
  }

  private static boolean isPublic(String name) {
    Class<?> type = Class.forName(Imports.class.getModule(), name);
    return type != null && Modifier.isPublic(type.getModifiers());
  }
}
