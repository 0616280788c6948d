package dev.secant.cluster;

import dev.secant.io.TableFormat;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Files with the same columns, which together are one table. On a cluster each is read by the
 * executor that keeps it, so it must have the same path there and fit in that executor's memory.
 */
public final class DataFiles implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * What a pattern skips: hidden files, such as Hadoop's checksums, its markers, such as _SUCCESS
   * and _metadata, and its unfinished copies.
   */
  private static final Pattern NOT_DATA =
      Pattern.compile(
          "\\..*|_(SUCCESS.*|(common_)?metadata|(started|committed)_.*)|.*\\._COPYING_");

  private final List<String> paths;
  private final TableFormat format;

  private DataFiles(List<String> paths, TableFormat format) {
    this.paths = paths;
    this.format = format;
  }

  /**
   * Files by name, or by a pattern in the last part of the path, such as "data/*.csv". A pattern
   * skips hidden files, and markers such as the _SUCCESS that Spark writes.
   */
  public static DataFiles of(String... patterns) {
    if (patterns.length == 0) {
      throw new IllegalArgumentException(
          "Name at least one file, or a pattern such as data/*.csv.");
    }
    List<String> paths = new ArrayList<>();
    for (String pattern : patterns) {
      SortedSet<String> found = matches(pattern);
      if (found.isEmpty()) {
        throw new IllegalArgumentException(
            "No file matches "
                + pattern
                + ". Give a file or a pattern such as data/*.csv, which this machine and the executors see.");
      }
      paths.addAll(found);
    }
    return new DataFiles(paths.stream().distinct().toList(), TableFormat.detected());
  }

  private static SortedSet<String> matches(String pattern) {
    int name = Math.max(pattern.lastIndexOf('/'), pattern.lastIndexOf(File.separator)) + 1;
    Path folder = Path.of(pattern.substring(0, name)).toAbsolutePath().normalize();
    SortedSet<String> found = new TreeSet<>();
    if (!Files.isDirectory(folder)) {
      return found;
    }
    String glob = pattern.substring(name);
    // A file's own name may hold the signs of a pattern, as "run[1].csv" does.
    if (new File(pattern).isFile()) {
      found.add(folder.resolve(glob).toString());
      return found;
    }
    try (DirectoryStream<Path> matching = Files.newDirectoryStream(folder, glob)) {
      for (Path path : matching) {
        if (Files.isRegularFile(path)
            && !NOT_DATA.matcher(String.valueOf(path.getFileName())).matches()) {
          found.add(path.toString());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot list " + folder + ": " + e, e);
    }
    return found;
  }

  /** The absolute paths, in the order of their rows; those of one pattern are sorted as text. */
  public List<String> paths() {
    return paths;
  }

  /** How each file is read. */
  public TableFormat format() {
    return format;
  }

  /** These files in a given format, for what detection cannot settle. */
  public DataFiles format(TableFormat given) {
    return new DataFiles(paths, given);
  }

  @Override
  public String toString() {
    return paths.size() == 1 ? "1 file" : paths.size() + " files";
  }
}
