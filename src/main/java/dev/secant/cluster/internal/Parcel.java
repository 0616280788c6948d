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
 * A value packed for another JVM, with the cells' classes and variables that its code uses. Parcels
 * pass between a driver and its own executors, which trust each other; they are never stored.
 */
public final class Parcel<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;
  private final HashMap<String, byte[]> classes;

  private Parcel(byte[] bytes, Map<String, byte[]> classes) {
    this.bytes = bytes;
    this.classes = new HashMap<>(classes);
  }

  /** Packs a value, or refuses it with the remedy; {@code subject} begins that sentence. */
  public static <T> Parcel<T> of(String subject, T value) {
    CellCode code = new CellCode(subject);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String holder = "it";
    try (ObjectOutputStream out = new Packer(bytes, code)) {
      out.writeObject(value);
      // A variable's value may be more code, with variables of its own.
      for (Field field = code.nextVariable(); field != null; field = code.nextVariable()) {
        holder = "its code uses the variable " + field.getName() + ", which";
        out.writeObject(field.getDeclaringClass());
        out.writeUTF(field.getName());
        out.writeObject(field.get(null));
      }
      out.writeObject(null);
    } catch (NotSerializableException stuck) {
      throw refusal(subject, holder, String.valueOf(stuck.getMessage()));
    } catch (IOException | IllegalAccessException e) {
      throw new IllegalArgumentException(subject + " cannot be sent to the executors: " + e, e);
    }
    return new Parcel<>(bytes.toByteArray(), code.classes());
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
    try (ObjectInputStream in = new Unpacker(bytes, new Loader(classes))) {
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
      throw new IllegalStateException("A value did not survive its journey: " + e, e);
    }
  }

  private static final class Packer extends ObjectOutputStream {
    private final CellCode code;

    Packer(OutputStream out, CellCode code) throws IOException {
      super(out);
      this.code = code;
      enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
      code.meetClass(type);
    }

    @Override
    protected Object replaceObject(Object object) {
      code.meetObject(object);
      return object;
    }
  }

  private static final class Unpacker extends ObjectInputStream {
    private final ClassLoader loader;

    Unpacker(byte[] bytes, ClassLoader loader) throws IOException {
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

  /** Defines the cells' classes afresh. Jars that were added later are the thread's to find. */
  private static final class Loader extends ClassLoader {
    private final Map<String, byte[]> classes;
    private final ClassLoader added = Thread.currentThread().getContextClassLoader();

    Loader(Map<String, byte[]> classes) {
      super(Parcel.class.getClassLoader());
      this.classes = classes;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] code = classes.get(name.replace('.', '/'));
      return code == null
          ? Class.forName(name, false, added)
          : defineClass(name, code, 0, code.length);
    }
  }
}
