package dev.secant.formula.internal;

import dev.secant.formula.internal.Program.Instruction;
import dev.secant.linalg.internal.simd.Exponentials;
import java.util.Objects;

/** A stage that takes exp or log of an input or a row of scratch, by {@link Exponentials}. */
final class SeriesStage extends GeneratedMethod {
  private final boolean isExp;
  private final int registers;

  /** The argument's index among the inputs, or −1 if it has a row. */
  private final int input;

  private final int argumentRow;
  private final int resultRow;

  SeriesStage(Program program, LoopPlan.Loop loop) {
    Instruction only = loop.instructions.get(0);
    isExp = only.operation() == Operation.EXP;
    registers = program.registers();
    input = program.isInput(only.first()) ? only.first() - registers : -1;
    argumentRow = loop.rows.getOrDefault(only.first(), -1);
    resultRow = Objects.requireNonNull(loop.rows.get(only.result()));
  }

  @Override
  void run(
      double[][] inputs,
      int[] inputOffsets,
      double[][] outputs,
      int[] outputOffsets,
      double[] scratch,
      int start,
      int count) {
    double[] source = input < 0 ? scratch : inputs[input];
    int from = input < 0 ? registers + argumentRow * count : inputOffsets[input] + start;
    if (isExp) {
      Exponentials.exp(source, from, scratch, registers + resultRow * count, count);
    } else {
      Exponentials.log(source, from, scratch, registers + resultRow * count, count);
    }
  }
}
