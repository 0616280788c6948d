package dev.secant.formula.internal;

import dev.secant.formula.internal.Program.Instruction;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Defines stages as hidden classes, which are unloaded with the last kernel that uses them. */
final class StageWriter {
  // The local variables that hold the parameters of GeneratedMethod.run.
  static final int INPUTS = 1;
  static final int OUTPUTS = 3;
  static final int SCRATCH = 5;
  static final int START = 6;
  static final int COUNT = 7;

  /** At most 20 bytes each, which keeps a method below the 8000 that HotSpot will compile. */
  private static final int INSTRUCTIONS_PER_METHOD = 200;

  private static final String PARENT = Type.getInternalName(GeneratedMethod.class);

  /** The types of {@code this} and those parameters, as a stack map frame lists them. */
  static final List<Object> PARAMETER_TYPES =
      List.of(PARENT, "[[D", "[I", "[[D", "[I", "[D", Opcodes.INTEGER, Opcodes.INTEGER);

  private StageWriter() {}

  /** Straight-line code from registers to registers. */
  static GeneratedMethod[] prologue(List<Instruction> instructions) {
    GeneratedMethod[] stages =
        new GeneratedMethod
            [(instructions.size() + INSTRUCTIONS_PER_METHOD - 1) / INSTRUCTIONS_PER_METHOD];
    for (int i = 0; i < stages.length; i++) {
      int from = i * INSTRUCTIONS_PER_METHOD;
      List<Instruction> part =
          instructions.subList(from, Math.min(instructions.size(), from + INSTRUCTIONS_PER_METHOD));
      stages[i] = define(code -> part.forEach(instruction -> write(code, instruction)));
    }
    return stages;
  }

  private static void write(MethodVisitor code, Instruction instruction) {
    code.visitVarInsn(Opcodes.ALOAD, SCRATCH);
    code.visitLdcInsn(instruction.result());
    register(code, instruction.first());
    if (instruction.operation().arity() == 2) {
      register(code, instruction.last());
    }
    Arithmetic.scalar(code, instruction.operation());
    code.visitInsn(Opcodes.DASTORE);
  }

  /** Pushes the value of a register. */
  static void register(MethodVisitor code, int index) {
    code.visitVarInsn(Opcodes.ALOAD, SCRATCH);
    code.visitLdcInsn(index);
    code.visitInsn(Opcodes.DALOAD);
  }

  static GeneratedMethod define(Consumer<MethodVisitor> body) {
    // Frames are written by hand: computing them takes longer than all the rest.
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(
        Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, PARENT + "Code", null, PARENT, null);
    MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitCode();
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, PARENT, "<init>", "()V", false);
    finish(constructor);
    MethodVisitor run = writer.visitMethod(0, "run", "([[D[I[[D[I[DII)V", null, null);
    run.visitCode();
    body.accept(run);
    finish(run);
    writer.visitEnd();
    try {
      Class<?> defined =
          MethodHandles.lookup().defineHiddenClass(writer.toByteArray(), true).lookupClass();
      return defined.asSubclass(GeneratedMethod.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("The JVM refused a compiled formula.", failure);
    }
  }

  private static void finish(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }
}
