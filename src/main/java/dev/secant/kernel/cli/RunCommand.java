package dev.secant.kernel.cli;

import dev.secant.kernel.Bundle;
import dev.secant.kernel.Refusal;
import dev.secant.kernel.html.Pages;
import dev.secant.kernel.notebook.Notebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code secant run}: executes each file in a {@link Worker}, and writes the index. */
@Command(name = "run", description = "Execute notebooks or scripts. Needs no Jupyter.")
public final class RunCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "PATH",
      description =
          "Notebooks, folders of them, .jsh scripts or .md pages. Default: Secant's notebooks.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where executed copies, pages and their index go. Default: out.")
  private Path out = Path.of("out");

  @Mixin private Jvm jvm = new Jvm();

  private String indexName = "";

  /** The command for these arguments, unless one of them is an option. */
  public static Optional<Callable<Integer>> withoutOptions(List<String> arguments) {
    RunCommand command = new RunCommand();
    for (String argument : arguments) {
      if (argument.startsWith("-")) {
        return Optional.empty();
      }
      try {
        command.paths.add(Path.of(argument));
      } catch (InvalidPathException badUsage) {
        return Optional.empty();
      }
    }
    return Optional.of(command);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!paths.isEmpty()) {
      return run(files(paths));
    }
    Optional<Path> onDisk = Bundle.notebooksOnDisk();
    if (onDisk.isPresent()) {
      return run(files(List.of(onDisk.get())));
    }
    Path scratch = Files.createTempDirectory("secant");
    try {
      return run(files(List.of(Bundle.unpackNotebooks(scratch))));
    } finally {
      Platform.delete(scratch);
    }
  }

  private int run(List<Path> files) throws IOException, InterruptedException {
    List<Path> notebooks = files.stream().filter(f -> FileKind.of(f) == FileKind.NOTEBOOK).toList();
    requireDistinctNames(notebooks);
    for (Path notebook : notebooks) {
      requireNothingReplaced(notebook);
    }
    if (!notebooks.isEmpty()) {
      indexName = Pages.indexName(out, notebooks);
      Files.createDirectories(out);
    }
    int failures = 0;
    for (Path file : files) {
      boolean passed =
          notebooks.contains(file)
              ? runNotebook(file, notebooks)
              : work(file, new ProcessBuilder(), System.err::println);
      failures += passed ? 0 : 1;
    }
    if (!notebooks.isEmpty()) {
      Pages.writeIndex(out, indexName, Bundle.manual())
          .ifPresent(index -> System.out.println("Open " + index));
    }
    return failures == 0 ? 0 : 1;
  }

  private boolean runNotebook(Path file, List<Path> all) throws IOException, InterruptedException {
    int width = all.stream().mapToInt(f -> f.getFileName().toString().length()).max().orElse(1);
    int digits = Integer.toString(all.size()).length();
    String format = "[%" + digits + "d/%d] %-" + width + "s  ";
    System.out.printf(Locale.ROOT, format, all.indexOf(file) + 1, all.size(), file.getFileName());
    System.out.flush();
    long start = System.nanoTime();
    List<String> messages = new ArrayList<>();
    ProcessBuilder inItsFolder = new ProcessBuilder().directory(file.toFile().getParentFile());
    boolean passed = work(file, inItsFolder, messages::add);
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(Locale.ROOT, "%-6s %5.1f s%n", passed ? "ok" : "FAILED", seconds);
    messages.forEach(System.err::println);
    return passed;
  }

  private boolean work(Path file, ProcessBuilder builder, Consumer<String> messages)
      throws IOException, InterruptedException {
    List<String> arguments = List.of(file.toString(), out.toAbsolutePath().toString(), indexName);
    return jvm.run(Worker.class, arguments, builder, messages) == 0;
  }

  /** The files that the paths denote, in absolute form. */
  static List<Path> files(List<Path> paths) throws IOException {
    Set<Path> files = new LinkedHashSet<>();
    for (Path path : paths) {
      if (Files.isDirectory(path)) {
        List<Path> inside = notebooksIn(path.toAbsolutePath().normalize());
        if (inside.isEmpty()) {
          throw new Refusal("the folder " + path + " holds no notebook (.ipynb).");
        }
        files.addAll(inside);
      } else if (!Files.exists(path)) {
        throw new Refusal(path + ": no such file or folder");
      } else if (FileKind.of(path) == FileKind.OTHER) {
        throw new Refusal(path + " is not a notebook (.ipynb), script (.jsh) or page (.md).");
      } else {
        files.add(path.toAbsolutePath().normalize());
      }
    }
    return List.copyOf(files);
  }

  /** A folder's notebooks in reading order, without the hidden files that editors leave. */
  public static List<Path> notebooksIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> FileKind.of(file) == FileKind.NOTEBOOK && Files.isRegularFile(file))
          .filter(file -> !file.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  /** Refuses to write over a page or a notebook that is not the output of an earlier run. */
  private void requireNothingReplaced(Path notebook) throws IOException {
    String stem = Notebook.stem(notebook.getFileName().toString());
    Path page = out.resolve(stem + ".html");
    Path copy = out.resolve(stem + ".ipynb");
    if (Pages.isGenerated(page)) {
      return;
    }
    Path foreign =
        Files.exists(page)
            ? page
            : Files.exists(copy) && !sources(copy).equals(sources(notebook)) ? copy : null;
    if (foreign != null) {
      throw new Refusal(
          foreign
              + " would be replaced, and secant run did not write it. Move it, or give another --out.");
    }
  }

  private static List<String> sources(Path notebook) throws IOException {
    return Notebook.read(notebook, note -> {}).cells().stream().map(Notebook.Cell::source).toList();
  }

  private static void requireDistinctNames(List<Path> notebooks) {
    Map<String, Path> seen = new HashMap<>();
    for (Path notebook : notebooks) {
      Path other = seen.put(Notebook.stem(notebook.getFileName().toString()), notebook);
      if (other != null) {
        throw new Refusal(
            other + " and " + notebook + " would have the same page. Give each its own --out.");
      }
    }
  }
}
