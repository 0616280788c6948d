package dev.secant.problem.internal.nl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.internal.composite.CompositeFunction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** An .nl file as a problem, with what a solution file must repeat of it. */
public final class NlModel {
  private static final long LARGEST_FILE = 1L << 30;

  /** The file, its graph and the terms together take about this many times the file's size. */
  private static final int MEMORY_FACTOR = 10;

  private final NlHeader header;
  private final int objective;
  private final ConstrainedProblem problem;

  private NlModel(Path path, int chosen) {
    NlInput in = new NlInput(path.toString(), bytes(path));
    header = NlHeader.read(in);
    if (chosen < 0 || chosen > Math.max(1, header.objectives())) {
      throw new IllegalArgumentException(
          "There is no objective %s in %s, which has %s."
              .formatted(chosen, path, header.objectives()));
    }
    objective = Math.min(chosen, header.objectives()) - 1;
    NlSegments segments = new NlSegments(in, header, objective);
    Optional<List<String>> columns = names(sibling(path, ".col"), header.variables());
    List<String> variables = columns.orElseGet(() -> numbered("x", header.variables()));
    ConstrainedProblem stated =
        ConstrainedProblem.of(
                new CompositeFunction(variables, segments.objectiveLayers()).objective())
            .named(stem(path))
            .startingAt(segments.start)
            .maximizing(segments.maximizes);
    if (columns.isPresent()) {
      stated = stated.withVariables(variables);
    }
    if (header.constraints() > 0) {
      stated =
          stated.subjectTo(
              new CompositeFunction(variables, segments.constraintLayers()),
              segments.sides.lower,
              segments.sides.upper,
              names(sibling(path, ".row"), header.constraints())
                  .orElseGet(() -> numbered("c", header.constraints())));
    }
    boolean bounded =
        Stream.of(segments.bounds.lower, segments.bounds.upper)
            .anyMatch(side -> Arrays.stream(side).anyMatch(Double::isFinite));
    problem =
        bounded ? stated.within(Bounds.of(segments.bounds.lower, segments.bounds.upper)) : stated;
  }

  /** Reads a model with its first objective, or with the objective 0 if it has none. */
  public static NlModel read(Path path) {
    return read(path, 1);
  }

  /** Reads a model with one of its objectives, counted from 1; 0 stands for none. */
  public static NlModel read(Path path, int objective) {
    return new NlModel(path, objective);
  }

  /** The .nl files of a folder, sorted by name. */
  public static List<Path> filesIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException(
          "There is no folder " + folder.toAbsolutePath().normalize() + ". Check the name.");
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> models =
          files
              .filter(file -> file.toString().endsWith(".nl") && Files.isRegularFile(file))
              .sorted()
              .toList();
      if (models.isEmpty()) {
        throw new IllegalArgumentException("The folder " + folder + " holds no .nl files.");
      }
      return models;
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot list " + folder + ": " + failure, failure);
    }
  }

  /** The name of a model's file without .nl. */
  public static String stem(Path model) {
    String name = String.valueOf(model.getFileName());
    return name.endsWith(".nl") ? name.substring(0, name.length() - ".nl".length()) : name;
  }

  /** The file beside a model that has another ending, such as ".sol". */
  public static Path sibling(Path model, String ending) {
    return model.resolveSibling(stem(model) + ending);
  }

  public ConstrainedProblem problem() {
    return problem;
  }

  NlHeader header() {
    return header;
  }

  /** The objective's number from 0, or -1 for none. */
  int objective() {
    return objective;
  }

  private static byte[] bytes(Path path) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException(
          "There is no file %s. Check the name and the folder."
              .formatted(path.toAbsolutePath().normalize()));
    }
    try {
      long size = Files.size(path);
      if (size > LARGEST_FILE) {
        throw new IllegalArgumentException(
            path + " is larger than 1 GB, the limit for a model. The binary form is smaller.");
      }
      Heap.reserveBytes("Reading " + path, (double) MEMORY_FACTOR * size);
      return Files.readAllBytes(path);
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot read " + path + ": " + failure, failure);
    }
  }

  /** The first lines of a file of names. Objectives and defined variables may follow them. */
  private static Optional<List<String>> names(Path file, int count) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    List<String> names =
        new String(bytes(file), UTF_8)
            .lines()
            .map(String::strip)
            .takeWhile(name -> !name.isEmpty())
            .limit(count)
            .toList();
    if (names.size() < count) {
      throw new IllegalArgumentException(
          "%s, line %s: The model needs %s names, but they end here. Write the file again with its model, or delete it."
              .formatted(file, names.size() + 1, count));
    }
    return Optional.of(names);
  }

  private static List<String> numbered(String array, int count) {
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return array + "[" + Objects.checkIndex(index, count) + "]";
      }

      @Override
      public int size() {
        return count;
      }
    };
  }
}
