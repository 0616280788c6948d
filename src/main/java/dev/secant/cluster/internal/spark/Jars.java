package dev.secant.cluster.internal.spark;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/** The jars that executors need beside Spark's. From the command line that is secant.jar alone. */
final class Jars {
  /** One class of each library that runs and table readers use, and that Spark lacks. */
  private static final List<String> LIBRARIES =
      List.of(
          "org.objectweb.asm.ClassWriter",
          "org.ejml.data.DMatrix",
          "org.ejml.dense.row.CommonOps_DDRM",
          "org.ejml.sparse.csc.CommonOps_DSCC",
          "tech.tablesaw.api.Table",
          "it.unimi.dsi.fastutil.ints.IntList",
          "io.github.classgraph.ClassGraph",
          "com.univocity.parsers.csv.CsvParser",
          "org.knowm.xchart.XYChart");

  private Jars() {}

  static List<String> needed() {
    try {
      Set<Path> places = new LinkedHashSet<>(List.of(place(Jars.class)));
      for (String name : LIBRARIES) {
        // A project may have excluded a library that it does not use.
        if (Jars.class.getResource("/" + name.replace('.', '/') + ".class") != null) {
          places.add(place(Class.forName(name, false, Jars.class.getClassLoader())));
        }
      }
      return places.stream().map(place -> packed(place).toUri().toString()).toList();
    } catch (ClassNotFoundException | URISyntaxException e) {
      throw new IllegalStateException("Cannot find Secant's jars to send to the executors.", e);
    }
  }

  private static Path place(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  /** A folder of classes, as an IDE runs them, becomes a jar. */
  private static Path packed(Path place) {
    if (!Files.isDirectory(place)) {
      return place;
    }
    try (Stream<Path> files = Files.walk(place)) {
      Path jar = Files.createTempFile("secant", ".jar");
      jar.toFile().deleteOnExit();
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String name = place.relativize(file).toString().replace(File.separatorChar, '/');
          out.putNextEntry(new JarEntry(name));
          Files.copy(file, out);
        }
      }
      return jar;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
