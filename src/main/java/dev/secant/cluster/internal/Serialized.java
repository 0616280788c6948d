package dev.secant.cluster.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;

/**
 * A value serialized for another JVM, with the cells' classes and variables that its code uses.
 * Such values pass between a driver and its own executors, which trust each other; they are never
 * stored.
 */
public final class Serialized<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;
  private final HashMap<String, byte[]> classes;

  private Serialized(byte[] bytes, Map<String, byte[]> classes) {
    this.bytes = bytes;
    this.classes = new HashMap<>(classes);
  }

  /** Serializes a value, or refuses it with the remedy; {@code subject} begins that sentence. */
  public static <T> Serialized<T> of(String subject, T value) {
    CellCode code = new CellCode(subject);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String holder = "it";
    try (ObjectOutputStream out = new Writer(bytes, code)) {
      out.writeObject(value);
      // A variable's value may be more code, with variables of its own.
      for (Field field = code.nextVariable(); field != null; field = code.nextVariable()) {
        holder = "its code uses the variable " + field.getName() + ", which";
        out.writeObject(field.getDeclaringClass());
        out.writeUTF(field.getName());
        out.writeObject(field.get(null));
      }
      out.writeObject(null);
    } catch (NotSerializableException failure) {
      throw refusal(subject, holder, String.valueOf(failure.getMessage()));
    } catch (IOException | IllegalAccessException e) {
      throw new IllegalArgumentException(subject + " cannot be sent to the executors: " + e, e);
    }
    return new Serialized<>(bytes.toByteArray(), code.classes());
  }

  private static IllegalArgumentException refusal(String subject, String holder, String type) {
    String what = type.contains("$$Lambda") ? "a lambda" : "a " + type.replaceAll(".*[.$]", "");
    return new IllegalArgumentException(
        ("%s cannot be sent to the executors: %s holds %s that is not Serializable. Use a formula"
                + " or a Serializable class, or make the thing inside a recipe, which runs on the"
                + " executors: sweep(s -> ...), with(s -> ...) or until(s -> ...).")
            .formatted(subject, holder, what));
  }

  /** A new copy of the value, whose code has its own copies of the variables. */
  @SuppressWarnings("unchecked")
  public T open() {
    try (ObjectInputStream in = new Reader(bytes, new Loader(classes))) {
      T value = (T) in.readObject();
      for (Object owner = in.readObject(); owner != null; owner = in.readObject()) {
        Field field = ((Class<?>) owner).getDeclaredField(in.readUTF());
        field.setAccessible(true);
        field.set(null, in.readObject());
      }
      return value;
    } catch (ClassNotFoundException absent) {
      throw new IllegalStateException(
          "The executors lack the class "
              + absent.getMessage()
              + ". Send its jar with .setting(\"spark.jars\", path) on the cluster.",
          absent);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot deserialize a value:  " + e, e);
    }
  }

  private static final class Writer extends ObjectOutputStream {
    private final CellCode code;

    Writer(OutputStream out, CellCode code) throws IOException {
      super(out);
      this.code = code;
      enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
      code.visitClass(type);
    }

    @Override
    protected Object replaceObject(Object object) {
      code.visitObject(object);
      return object;
    }
  }

  private static final class Reader extends ObjectInputStream {
    private final ClassLoader loader;

    Reader(byte[] bytes, ClassLoader loader) throws IOException {
      super(new ByteArrayInputStream(bytes));
      this.loader = loader;
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass description)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(description.getName(), false, loader);
      } catch (ClassNotFoundException primitiveOrAbsent) {
        return super.resolveClass(description);
      }
    }
  }

  /** Defines the cells' classes afresh. The context class loader finds jars added later. */
  private static final class Loader extends ClassLoader {
    private final Map<String, byte[]> classes;
    private final ClassLoader added = Thread.currentThread().getContextClassLoader();

    Loader(Map<String, byte[]> classes) {
      super(Serialized.class.getClassLoader());
      this.classes = classes;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] code = classes.get(name.replace('.', '/'));
      if (code == null) {
        return Class.forName(name, false, added);
      }
      byte[] loadable = ClassFiles.forRelease(code, Runtime.version().feature());
      return defineClass(name, loadable, 0, loadable.length);
    }
  }
}
