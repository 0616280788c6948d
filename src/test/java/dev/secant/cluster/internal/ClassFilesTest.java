package dev.secant.cluster.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationTargetException;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

class ClassFilesTest {
  @Test
  void aClassFromJava25LoadsOnJava17WithItsExhaustiveSwitch() throws ReflectiveOperationException {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(
        Opcodes.V25,
        Opcodes.ACC_PUBLIC,
        "dev/secant/cluster/internal/Newer",
        null,
        "java/lang/Object",
        null);
    MethodVisitor method =
        writer.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "unmatched", "()V", null, null);
    method.visitTypeInsn(Opcodes.NEW, "java/lang/MatchException");
    method.visitInsn(Opcodes.DUP);
    method.visitInsn(Opcodes.ACONST_NULL);
    method.visitInsn(Opcodes.ACONST_NULL);
    method.visitMethodInsn(
        Opcodes.INVOKESPECIAL,
        "java/lang/MatchException",
        "<init>",
        "(Ljava/lang/String;Ljava/lang/Throwable;)V",
        false);
    method.visitInsn(Opcodes.ATHROW);
    method.visitMaxs(0, 0);
    byte[] newer = writer.toByteArray();

    assertArrayEquals(newer, ClassFiles.forRelease(newer, 25));
    Class<?> loaded = MethodHandles.lookup().defineClass(ClassFiles.forRelease(newer, 17));
    Throwable thrown =
        assertThrows(
                InvocationTargetException.class, () -> loaded.getMethod("unmatched").invoke(null))
            .getCause();
    assertEquals(IllegalStateException.class, thrown.getClass());
  }
}
