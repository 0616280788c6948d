package dev.secant.formula.internal;

import static dev.secant.formula.internal.StageWriter.COUNT;
import static dev.secant.formula.internal.StageWriter.INPUTS;
import static dev.secant.formula.internal.StageWriter.OUTPUTS;
import static dev.secant.formula.internal.StageWriter.SCRATCH;
import static dev.secant.formula.internal.StageWriter.START;

import dev.secant.formula.internal.Program.Instruction;
import dev.secant.linalg.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes one loop over uses, on doubles or on vectors. A vector loop has no tail. */
final class LoopWriter {
  private static final int INDEX = COUNT + 1;

  /** The local variables that hold an array and the position of the first use in it. */
  private record Column(int array, int offset) {}

  private final Program program;
  private final LoopPlan.Loop loop;
  private final MethodVisitor code;
  private final Map<Integer, Integer> locals = new HashMap<>();
  private final Map<Integer, Column> columns = new HashMap<>();
  private int nextLocal = INDEX + 1;

  /** The types of the locals that are set before the loop, for its stack map frame. */
  private final List<Object> types = new ArrayList<>(StageWriter.PARAMETER_TYPES);

  private LoopWriter(Program program, LoopPlan.Loop loop, MethodVisitor code) {
    this.program = program;
    this.loop = loop;
    this.code = code;
    types.add(Opcodes.INTEGER);
  }

  static GeneratedMethod compile(Program program, LoopPlan.Loop loop) {
    return StageWriter.define(code -> new LoopWriter(program, loop, code).write());
  }

  private void write() {
    // The empty calls of WarmUp leave here, so that the loop's profile is that of real calls.
    Label work = new Label();
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitJumpInsn(Opcodes.IFGT, work);
    code.visitInsn(Opcodes.RETURN);
    code.visitLabel(work);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);

    loop.reads.forEach(this::prepare);
    loop.rows.forEach((value, row) -> columns.put(value, scratchRow(row)));
    Map<LoopPlan.Store, Column> targets = new HashMap<>();
    loop.stores.forEach(store -> targets.put(store, parameter(OUTPUTS, store.output())));

    Label test = new Label();
    Label end = new Label();
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, INDEX);
    code.visitLabel(test);
    code.visitFrame(Opcodes.F_FULL, types.size(), types.toArray(), 0, null);
    code.visitVarInsn(Opcodes.ILOAD, INDEX);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    loop.instructions.forEach(this::compute);
    for (LoopPlan.Store store : loop.stores) {
      store(store.value(), Objects.requireNonNull(targets.get(store)));
    }
    code.visitIincInsn(INDEX, loop.vector ? Kernels.LANES : 1);
    code.visitJumpInsn(Opcodes.GOTO, test);
    code.visitLabel(end);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
  }

  /** Before the loop, fetches a register or finds an input. */
  private void prepare(int value) {
    if (program.isInput(value)) {
      columns.put(value, parameter(INPUTS, value - program.registers()));
    } else if (value < program.registers()) {
      StageWriter.register(code, value);
      code.visitVarInsn(Opcodes.DSTORE, nextLocal);
      // Broadcast inside the loop, from where C2 hoists it: a vector that is live on entry to a
      // loop would be an object in code compiled while the loop runs.
      columns.put(value, new Column(-1, nextLocal));
      nextLocal += 2;
      types.add(Opcodes.DOUBLE);
    }
  }

  private Column parameter(int arrays, int index) {
    Column column = new Column(nextLocal++, nextLocal++);
    types.addAll(List.of("[D", Opcodes.INTEGER));
    code.visitVarInsn(Opcodes.ALOAD, arrays);
    code.visitLdcInsn(index);
    code.visitInsn(Opcodes.AALOAD);
    code.visitVarInsn(Opcodes.ASTORE, column.array());
    code.visitVarInsn(Opcodes.ALOAD, arrays + 1);
    code.visitLdcInsn(index);
    code.visitInsn(Opcodes.IALOAD);
    code.visitVarInsn(Opcodes.ILOAD, START);
    code.visitInsn(Opcodes.IADD);
    code.visitVarInsn(Opcodes.ISTORE, column.offset());
    return column;
  }

  private Column scratchRow(int row) {
    Column column = new Column(SCRATCH, nextLocal++);
    types.add(Opcodes.INTEGER);
    code.visitLdcInsn(row);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitInsn(Opcodes.IMUL);
    code.visitLdcInsn(program.registers());
    code.visitInsn(Opcodes.IADD);
    code.visitVarInsn(Opcodes.ISTORE, column.offset());
    return column;
  }

  private void compute(Instruction instruction) {
    push(instruction.first());
    if (instruction.operation().arity() == 2) {
      push(instruction.last());
    }
    if (loop.vector) {
      Arithmetic.vector(code, instruction.operation());
    } else {
      Arithmetic.scalar(code, instruction.operation());
    }
    keep(instruction.result());
    Column row = columns.get(instruction.result());
    if (row != null) {
      store(instruction.result(), row);
    }
  }

  /** Pushes a value, fetching it on its first use in the loop. */
  private void push(int value) {
    if (!locals.containsKey(value)) {
      fetch(value, Objects.requireNonNull(columns.get(value)));
      keep(value);
    }
    code.visitVarInsn(
        loop.vector ? Opcodes.ALOAD : Opcodes.DLOAD, Objects.requireNonNull(locals.get(value)));
  }

  private void fetch(int value, Column column) {
    if (loop.vector) {
      Arithmetic.species(code);
    }
    if (value < program.registers()) {
      code.visitVarInsn(Opcodes.DLOAD, column.offset());
      if (loop.vector) {
        Arithmetic.broadcast(code);
      }
      return;
    }
    address(column);
    if (loop.vector) {
      Arithmetic.load(code);
    } else {
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  private void keep(int value) {
    locals.put(value, nextLocal);
    code.visitVarInsn(loop.vector ? Opcodes.ASTORE : Opcodes.DSTORE, nextLocal);
    nextLocal += loop.vector ? 1 : 2;
  }

  private void store(int value, Column column) {
    if (loop.vector) {
      push(value);
      address(column);
      Arithmetic.store(code);
    } else {
      address(column);
      push(value);
      code.visitInsn(Opcodes.DASTORE);
    }
  }

  private void address(Column column) {
    code.visitVarInsn(Opcodes.ALOAD, column.array());
    code.visitVarInsn(Opcodes.ILOAD, column.offset());
    code.visitVarInsn(Opcodes.ILOAD, INDEX);
    code.visitInsn(Opcodes.IADD);
  }
}
