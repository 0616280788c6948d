package dev.secant.kernel.jupyter;

import dev.secant.kernel.Bundle;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import javax.tools.StandardJavaFileManager;
import jdk.jshell.JShell;

/**
 * Every access to a private member of JShell. Both only shorten the start, so they do nothing on a
 * JDK with other members, or without the option {@link #OPENS}.
 */
public final class JShellInternals {
  public static final String OPENS = "--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED";

  private JShellInternals() {}

  /**
   * Keeps JShell from indexing the JDK and the class path in the background, for a JVM that will
   * complete no names. It has to come before the kernel starts.
   */
  public static void skipIndexing() {
    try {
      Field indexer = field(Class.forName("jdk.jshell.SourceCodeAnalysisImpl"), "INDEXER");
      ((Executor) indexer.get(null)).execute(new Semaphore(0)::acquireUninterruptibly);
    } catch (ReflectiveOperationException | RuntimeException otherJdk) {
      // The index is made.
    }
  }

  /** Lets {@link JarClasses} serve the compiler. */
  static void listJarDirectly(JShell shell) throws IOException {
    try {
      Object tasks = field(JShell.class, "taskFactory").get(shell);
      Object files = field(tasks.getClass(), "fileManager").get(tasks);
      Field standard = field(files.getClass(), "stdFileManager");
      if (Files.isRegularFile(Bundle.location())) {
        var given = (StandardJavaFileManager) standard.get(files);
        standard.set(files, JarClasses.over(given, Bundle.location(), Bundle.jarEntries()));
      }
    } catch (ReflectiveOperationException | RuntimeException otherJdk) {
      // The compiler reads the jar itself.
    }
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
