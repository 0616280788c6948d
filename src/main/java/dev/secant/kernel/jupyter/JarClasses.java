package dev.secant.kernel.jupyter;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipFile;
import javax.tools.JavaFileObject.Kind;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/**
 * Lists the packages of Secant's jar for the compiler, as long as that jar is the whole class path.
 * The compiler's own file manager first reads the attributes of all 30,000 entries.
 */
final class JarClasses implements InvocationHandler {
  private static final String CLASS = ".class";

  private final StandardJavaFileManager standard;
  private final Path path;
  private final ZipFile jar;
  private final Map<String, List<String>> byFolder = new HashMap<>();

  private JarClasses(StandardJavaFileManager standard, Path path, List<String> entries)
      throws IOException {
    this.standard = standard;
    this.path = path;
    jar = new ZipFile(path.toFile());
    for (String entry : entries) {
      if (entry.endsWith(CLASS)) {
        String folder = entry.substring(0, Math.max(0, entry.lastIndexOf('/')));
        byFolder.computeIfAbsent(folder, none -> new ArrayList<>()).add(entry);
      }
    }
  }

  /** A file manager that leaves everything else to {@code standard}. */
  static StandardJavaFileManager over(
      StandardJavaFileManager standard, Path jar, List<String> entries) throws IOException {
    return (StandardJavaFileManager)
        Proxy.newProxyInstance(
            JarClasses.class.getClassLoader(),
            new Class<?>[] {StandardJavaFileManager.class},
            new JarClasses(standard, jar, entries));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("list")
        && arguments[0] == StandardLocation.CLASS_PATH
        && arguments[1] instanceof String name
        && arguments[2] instanceof Set<?> kinds
        && arguments[3].equals(false)
        && isWholeClassPath()) {
      return kinds.contains(Kind.CLASS) ? classesOf(name) : List.of();
    } else if (method.getName().equals("inferBinaryName") && arguments[1] instanceof Entry entry) {
      return entry.name.substring(0, entry.name.length() - CLASS.length()).replace('/', '.');
    }
    try {
      return method.invoke(standard, arguments);
    } catch (InvocationTargetException failure) {
      throw failure.getTargetException();
    }
  }

  private boolean isWholeClassPath() {
    Iterator<? extends Path> paths =
        standard.getLocationAsPaths(StandardLocation.CLASS_PATH).iterator();
    return paths.hasNext() && paths.next().toAbsolutePath().equals(path) && !paths.hasNext();
  }

  private List<Entry> classesOf(String packageName) {
    List<Entry> classes = new ArrayList<>();
    for (String name : byFolder.getOrDefault(packageName.replace('.', '/'), List.of())) {
      classes.add(new Entry(name));
    }
    return classes;
  }

  private final class Entry extends SimpleJavaFileObject {
    final String name;

    Entry(String name) {
      super(URI.create("secant:/".concat(name)), Kind.CLASS);
      this.name = name;
    }

    @Override
    public InputStream openInputStream() throws IOException {
      return jar.getInputStream(jar.getEntry(name));
    }
  }
}
