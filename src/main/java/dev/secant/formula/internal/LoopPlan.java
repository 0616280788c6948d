package dev.secant.formula.internal;

import dev.secant.formula.internal.Program.Instruction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The body of a program, cut into loops that pass values through rows of a scratch array. */
final class LoopPlan {
  /**
   * Operations, loads and stores in a vector loop. Beyond some number C2 stops inlining the Vector
   * API, and every vector becomes an object.
   */
  private static final int VECTOR_BUDGET = 64;

  /** The same for a scalar loop, which stays below the 8000 bytes that HotSpot will compile. */
  private static final int SCALAR_BUDGET = 120;

  /** Scratch entries for one pass through the stages: 32 KB, the first-level cache. */
  private static final int TILE_ENTRIES = 4096;

  /** An output to write, and the value it takes. */
  record Store(int output, int value) {}

  /** The work of one loop, and the scratch rows of the values it reads or leaves. */
  static final class Loop {
    final boolean vector;
    final List<Instruction> instructions = new ArrayList<>();
    final List<Store> stores = new ArrayList<>();
    final Set<Integer> reads = new LinkedHashSet<>();
    final Map<Integer, Integer> rows = new HashMap<>();
    private final Set<Integer> results = new HashSet<>();
    private int cost;
    private boolean series;

    Loop(boolean vector) {
      this.vector = vector;
    }

    private void read(int value) {
      if (!results.contains(value) && reads.add(value)) {
        cost++;
      }
    }
  }

  private final GeneratedMethod[] stages;
  private final int rows;
  private final int tile;

  LoopPlan(Program program, boolean vector) {
    List<Loop> loops = cut(program, vector);
    rows = assignRows(program, loops);
    tile =
        rows == 0
            ? Integer.MAX_VALUE
            : Math.max(rows > 1024 ? 16 : 128, Integer.highestOneBit(TILE_ENTRIES / rows));
    stages =
        loops.stream()
            .map(
                loop ->
                    loop.series
                        ? new SeriesStage(program, loop)
                        : LoopWriter.compile(program, loop))
            .toArray(GeneratedMethod[]::new);
  }

  /** The entries of scratch needed, beyond the registers, to run {@code count} uses. */
  int scratch(int count) {
    return Math.multiplyExact(rows, Math.min(tile, count));
  }

  void run(
      double[][] inputs,
      int[] inputOffsets,
      double[][] outputs,
      int[] outputOffsets,
      double[] scratch,
      int from,
      int to) {
    int start = from;
    while (start < to) {
      int count = Math.min(tile, to - start);
      runStages(inputs, inputOffsets, outputs, outputOffsets, scratch, start, count);
      start += count;
    }
  }

  /** Runs each loop once, on no more than a tile of uses. */
  void runStages(
      double[][] inputs,
      int[] inputOffsets,
      double[][] outputs,
      int[] outputOffsets,
      double[] scratch,
      int start,
      int count) {
    for (GeneratedMethod stage : stages) {
      stage.run(inputs, inputOffsets, outputs, outputOffsets, scratch, start, count);
    }
  }

  private static List<Loop> cut(Program program, boolean vector) {
    Map<Integer, List<Store>> stores = new HashMap<>();
    List<Loop> loops = new ArrayList<>();
    for (int k = 0; k < program.outputs().size(); k++) {
      Store store = new Store(k, program.outputs().get(k));
      if (store.value() < program.registers() + program.inputs()) {
        add(store, loops, vector);
      } else {
        stores.computeIfAbsent(store.value(), value -> new ArrayList<>()).add(store);
      }
    }
    for (Instruction instruction : vector || program.series() ? byPhase(program) : program.body()) {
      boolean lanewise = vector && Arithmetic.hasVectorForm(instruction.operation());
      Loop loop = program.isSeries(instruction) ? openSeries(loops) : open(loops, lanewise);
      loop.read(instruction.first());
      loop.read(instruction.last());
      loop.instructions.add(instruction);
      loop.results.add(instruction.result());
      loop.cost += lanewise ? Arithmetic.vectorCost(instruction.operation()) : 1;
      stores
          .getOrDefault(instruction.result(), List.of())
          .forEach(store -> add(store, loops, lanewise));
    }
    return loops;
  }

  private static void add(Store store, List<Loop> loops, boolean vector) {
    Loop loop = open(loops, vector);
    loop.read(store.value());
    loop.stores.add(store);
    loop.cost++;
  }

  /** The last loop if it is of the right kind and has room, or else a new one. */
  private static Loop open(List<Loop> loops, boolean vector) {
    Loop last = loops.isEmpty() ? null : loops.get(loops.size() - 1);
    if (last == null
        || last.series
        || last.vector != vector
        || last.cost >= (vector ? VECTOR_BUDGET : SCALAR_BUDGET)) {
      last = new Loop(vector);
      loops.add(last);
    }
    return last;
  }

  /** A loop for one instruction alone. */
  private static Loop openSeries(List<Loop> loops) {
    Loop loop = new Loop(false);
    loop.series = true;
    loops.add(loop);
    return loop;
  }

  /** Orders the body so that vector and scalar work alternate as seldom as they can. */
  private static List<Instruction> byPhase(Program program) {
    int[] phases = new int[program.values()];
    for (Instruction instruction : program.body()) {
      int ready = Math.max(phases[instruction.first()], phases[instruction.last()]);
      int parity = Arithmetic.hasVectorForm(instruction.operation()) ? 0 : 1;
      phases[instruction.result()] = ready % 2 == parity ? ready : ready + 1;
    }
    return program.body().stream()
        .sorted(Comparator.comparingInt(instruction -> phases[instruction.result()]))
        .toList();
  }

  /**
   * Gives a row to each value that outlives its loop, reusing rows; returns how many are needed.
   */
  private static int assignRows(Program program, List<Loop> loops) {
    int[] lastReader = new int[program.values()];
    for (int i = 0; i < loops.size(); i++) {
      for (int value : loops.get(i).reads) {
        lastReader[value] = i;
      }
    }
    int[] rowOf = new int[program.values()];
    Arrays.fill(rowOf, -1);
    Deque<Integer> free = new ArrayDeque<>();
    int rows = 0;
    for (int i = 0; i < loops.size(); i++) {
      Loop loop = loops.get(i);
      for (Instruction instruction : loop.instructions) {
        int value = instruction.result();
        if (lastReader[value] > i) {
          rowOf[value] = free.isEmpty() ? rows++ : free.pop();
          loop.rows.put(value, rowOf[value]);
        }
      }
      for (int value : loop.reads) {
        if (rowOf[value] >= 0) {
          loop.rows.put(value, rowOf[value]);
          if (lastReader[value] == i) {
            free.push(rowOf[value]);
          }
        }
      }
    }
    return rows;
  }
}
