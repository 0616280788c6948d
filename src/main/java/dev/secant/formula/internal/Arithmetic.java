package dev.secant.formula.internal;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The bytecode of each operation, on arguments that are on the stack. Only operations that IEEE 754
 * defines exactly have a vector form, and none is fused, so both forms give the same bits.
 */
final class Arithmetic {
  // By name, since these classes load only where the Vector API is present.
  private static final String OWNER = "jdk/incubator/vector/DoubleVector";
  private static final String DOUBLES = "L" + OWNER + ";";
  private static final String VECTOR = "Ljdk/incubator/vector/Vector;";
  private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";
  private static final String MASK = "Ljdk/incubator/vector/VectorMask;";

  private Arithmetic() {}

  static boolean hasVectorForm(Operation operation) {
    return vectorCost(operation) > 0;
  }

  /** The number of calls to the Vector API, or 0 for an operation that has no vector form. */
  static int vectorCost(Operation operation) {
    return switch (operation) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, SQRT, ABS, MIN, MAX -> 1;
      case WHEN -> 4;
      case STEP, SIGN -> 10;
      default -> 0;
    };
  }

  static void scalar(MethodVisitor code, Operation operation) {
    switch (operation) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case LOG2, ASINH, ACOSH, ATANH, ERF, ERFC, SIGN, STEP, WHEN ->
          call(code, Functions.class, operation);
      case NORMCDF, SIGMOID, SOFTPLUS, MOD, LESS, LESS_OR_EQUAL, EQUAL ->
          call(code, Functions.class, operation);
      case GAMMA, LGAMMA, DIGAMMA, POLYGAMMA -> call(code, GammaFunctions.class, operation);
      case ENTRY, SUM, RANGE, PAIR -> throw Operation.notPlain();
      default -> call(code, Math.class, operation);
    }
  }

  /** Calls the Vector API directly: C2 always inlines its methods, but not helpers of ours. */
  static void vector(MethodVisitor code, Operation operation) {
    switch (operation) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX ->
          invoke(code, operation.spelling().substring(0, 3), VECTOR, DOUBLES);
      case NEGATE -> invoke(code, "neg", "", DOUBLES);
      case SQRT, ABS -> invoke(code, operation.spelling(), "", DOUBLES);
      case WHEN -> {
        code.visitInsn(Opcodes.SWAP);
        compareWithZero(code, "eq");
        blend(code, 0);
      }
      case SIGN, STEP -> {
        // Both pass NaN on. Negative lanes are set first, then those whose negation is negative.
        code.visitInsn(Opcodes.DUP);
        compareWithZero(code, "lt");
        blend(code, operation == Operation.SIGN ? -1 : 0);
        code.visitInsn(Opcodes.DUP);
        invoke(code, "neg", "", DOUBLES);
        compareWithZero(code, "lt");
        blend(code, 1);
        if (operation == Operation.STEP) {
          invoke(code, "abs", "", DOUBLES);
        }
      }
      default -> throw new IllegalStateException(operation + " has no vector form.");
    }
  }

  /** Pushes the species, which comes before the other arguments of a load or a broadcast. */
  static void species(MethodVisitor code) {
    code.visitFieldInsn(Opcodes.GETSTATIC, OWNER, "SPECIES_PREFERRED", SPECIES);
  }

  static void broadcast(MethodVisitor code) {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, OWNER, "broadcast", "(" + SPECIES + "D)" + DOUBLES, false);
  }

  static void load(MethodVisitor code) {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, OWNER, "fromArray", "(" + SPECIES + "[DI)" + DOUBLES, false);
  }

  static void store(MethodVisitor code) {
    invoke(code, "intoArray", "[DI", "V");
  }

  private static void compareWithZero(MethodVisitor code, String comparison) {
    constant(code, 0);
    invoke(code, comparison, VECTOR, MASK);
  }

  /** Replaces a vector and a mask by the vector with a number in the mask's lanes. */
  private static void blend(MethodVisitor code, double number) {
    constant(code, number);
    code.visitInsn(Opcodes.SWAP);
    invoke(code, "blend", VECTOR + MASK, DOUBLES);
  }

  private static void constant(MethodVisitor code, double number) {
    species(code);
    code.visitLdcInsn(number);
    broadcast(code);
  }

  private static void invoke(MethodVisitor code, String method, String arguments, String result) {
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, OWNER, method, "(" + arguments + ")" + result, false);
  }

  private static void call(MethodVisitor code, Class<?> owner, Operation operation) {
    String descriptor = "(" + "D".repeat(operation.arity()) + ")D";
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(owner), operation.spelling(), descriptor, false);
  }
}
