package dev.secant.cluster.internal;

import dev.secant.cluster.DataFiles;
import dev.secant.io.TableFormat;
import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import tech.tablesaw.api.Table;

/** Tasks that turn one file each into a shard. */
public final class FileReaders {
  /** Makes a shard from a file's table, which has the file's name. */
  @FunctionalInterface
  public interface Maker<S> extends Function<Table, S>, Serializable {}

  private FileReaders() {}

  public static <S> List<Task<S>> of(DataFiles files, Maker<S> maker) {
    List<Task<S>> readers = new ArrayList<>();
    TableFormat format = files.format();
    for (String path : files.paths()) {
      long length = new File(path).length();
      readers.add(() -> read(path, length, format, maker));
    }
    return readers;
  }

  /** A lost shard is read again, and must be what it was. */
  private static <S> S read(String path, long length, TableFormat format, Maker<S> maker) {
    File file = new File(path);
    if (!file.isFile() || file.length() != length) {
      throw new IllegalArgumentException(
          path
              + " is missing or has changed. Every machine must see the same files at the same"
              + " paths, and they must stay as they are during a run.");
    }
    Table table = format.read(Path.of(path)).setName(file.getName());
    try {
      return maker.apply(table);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          "In " + file.getName() + ": " + refusal.getMessage(), refusal);
    }
  }
}
