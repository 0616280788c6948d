package dev.secant.cluster.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Finds what code typed in cells needs on another JVM. JShell wraps each statement in a class, and
 * a cell's variable is a static field of its wrapper. Serialization omits those, so that they would
 * silently be 0. This follows the calls from each lambda and lists the fields they read.
 */
final class CellCode {
  private static final String PACKAGE = "REPL/";
  private static final Pattern MENTION = Pattern.compile(PACKAGE + "[^;<\\x00-\\x1f]+");
  private static final Pattern WRAPPER = Pattern.compile(PACKAGE + "\\$JShell\\$[^$]+");

  private final String subject;
  private final Map<String, byte[]> classes = new HashMap<>();
  private final Set<String> followed = new HashSet<>();
  private final Set<Field> known = new HashSet<>();
  private final Queue<Field> variables = new ArrayDeque<>();
  private final List<SerializedLambda> lambdas = new ArrayList<>();
  private @Nullable ClassLoader loader;

  CellCode(String subject) {
    this.subject = subject;
  }

  /** The class files so far, by internal name. */
  Map<String, byte[]> classes() {
    return classes;
  }

  void visitClass(Class<?> type) {
    String name = type.getName().replace('.', '/');
    if (name.startsWith(PACKAGE)) {
      loader = type.getClassLoader();
      collect(name);
      follow(name, "<clinit>", "()V");
    }
  }

  /** A lambda comes before its class, so it is followed later. */
  void visitObject(Object object) {
    if (object instanceof SerializedLambda lambda) {
      lambdas.add(lambda);
    }
  }

  /** A variable that the code visited so far reads and that has not been returned yet, if any. */
  @Nullable Field nextVariable() {
    for (SerializedLambda lambda : lambdas) {
      follow(lambda.getImplClass(), lambda.getImplMethodName(), lambda.getImplMethodSignature());
    }
    lambdas.clear();
    return variables.poll();
  }

  private void collect(String name) {
    if (loader == null || classes.containsKey(name)) {
      return;
    }
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      if (in != null) {
        byte[] bytes = in.readAllBytes();
        classes.put(name, bytes);
        MENTION.matcher(new String(bytes, UTF_8)).results().forEach(m -> collect(m.group()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Of a wrapper only the method named is followed; of a class that a cell declares, all. */
  private void follow(String owner, String method, String descriptor) {
    if (!owner.startsWith(PACKAGE)) {
      return;
    }
    boolean whole = !WRAPPER.matcher(owner).matches();
    if (!followed.add(whole ? owner : owner + "." + method + descriptor)) {
      return;
    }
    byte[] bytes = classes.get(owner);
    if (bytes == null) {
      throw new IllegalArgumentException(
          subject + " holds code whose class file this shell does not give out. Use a formula.");
    }
    // ASM refuses versions newer than itself, though the instructions read here do not change.
    ClassReader reader = new ClassReader(ClassFiles.forRelease(bytes, 17));
    follow(reader.getSuperName(), "", "");
    List.of(reader.getInterfaces()).forEach(parent -> follow(parent, "", ""));
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] exceptions) {
            return whole || (name.equals(method) && type.equals(descriptor)) ? new Body() : null;
          }
        },
        ClassReader.SKIP_DEBUG);
  }

  private void read(String owner, String name) {
    try {
      Class<?> type = Class.forName(owner.replace('/', '.'), false, loader);
      for (; type != null; type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          // A constant is set again when its class is loaded.
          if (field.getName().equals(name)
              && !Modifier.isFinal(field.getModifiers())
              && known.add(field)) {
            field.setAccessible(true);
            variables.add(field);
          }
        }
      }
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private final class Body extends MethodVisitor {
    Body() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.PUTSTATIC && WRAPPER.matcher(owner).matches()) {
        throw new IllegalArgumentException(
            ("%s cannot be sent to the executors: its code assigns to the variable %s, and they"
                    + " have only copies. Make %2$s a local variable of that code.")
                .formatted(subject, name));
      }
      if (opcode == Opcodes.GETSTATIC && owner.startsWith(PACKAGE)) {
        follow(owner, "<clinit>", "()V");
        read(owner, name);
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      follow(owner, name, descriptor);
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      for (Object argument : arguments) {
        if (argument instanceof Handle target) {
          follow(target.getOwner(), target.getName(), target.getDesc());
        }
      }
    }
  }
}
