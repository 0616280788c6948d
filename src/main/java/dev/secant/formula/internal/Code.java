package dev.secant.formula.internal;

import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.linalg.internal.simd.VectorLoop;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The bytecode of a program. Its loops are written when they are first needed. */
final class Code {
  /** Values in all cached programs together; the least recently used go first. */
  private static final int CACHED_VALUES = 200_000;

  /**
   * Vector loops are costly to compile, so they wait for some milliseconds of scalar operations.
   */
  private static final long WORK_BEFORE_VECTORS = 10_000_000;

  /** Longer programs would keep C2 busy for many seconds. */
  private static final int LONGEST_VECTOR_PROGRAM = 1000;

  /** What a program's class counts towards the cache's size, however short the program. */
  private static final int CLASS_WEIGHT = 200;

  /** Vector loops are used only with at least this many operations for each scalar call. */
  private static final int OPERATIONS_PER_CALL = 5;

  private static final Map<Program, Code> CACHE = new LinkedHashMap<>(16, 0.75f, true);
  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[][] {{}});
  private static final double[][] NO_ARRAYS = {};
  private static final int[] NO_OFFSETS = {};
  private static long cachedValues;

  private final Program program;
  private final GeneratedMethod[] prologue;
  private final int[] outputs;
  private final boolean worthVectors;
  private final AtomicBoolean warming = new AtomicBoolean();
  private volatile @Nullable LoopPlan scalar;
  private volatile @Nullable VectorForm vector;

  /** Updated without a lock: a lost count only delays a switch that changes no result. */
  private long work;

  private record VectorForm(LoopPlan plan, VectorLoop loop) {}

  private Code(Program program) {
    this.program = program;
    prologue = StageWriter.prologue(program.prologue());
    outputs = program.outputs().stream().mapToInt(value -> value).toArray();
    int length = program.body().size();
    long calls =
        program.body().stream()
            .filter(step -> !Arithmetic.hasVectorForm(step.operation()) && !program.isSeries(step))
            .count();
    worthVectors =
        Kernels.LANES > 1
            && length <= LONGEST_VECTOR_PROGRAM
            && OPERATIONS_PER_CALL * calls <= length;
  }

  static synchronized Code of(Program program) {
    Code code = CACHE.get(program);
    if (code == null) {
      code = new Code(program);
      for (var oldest = CACHE.keySet().iterator(); cachedValues > CACHED_VALUES; oldest.remove()) {
        cachedValues -= weight(oldest.next());
      }
      CACHE.put(program, code);
      cachedValues += weight(program);
    }
    return code;
  }

  private static int weight(Program program) {
    return CLASS_WEIGHT + program.values();
  }

  /**
   * This thread's scratch array, with the registers filled and {@code extra} entries after them.
   */
  double[] registers(double[] uniforms, int count, double[] literals, int extra) {
    double[][] holder = SCRATCH.get();
    if (holder[0].length < program.registers() + extra) {
      holder[0] = new double[program.registers() + extra];
    }
    double[] scratch = holder[0];
    System.arraycopy(uniforms, 0, scratch, 0, count);
    System.arraycopy(literals, 0, scratch, count, literals.length);
    for (GeneratedMethod stage : prologue) {
      stage.run(NO_ARRAYS, NO_OFFSETS, NO_ARRAYS, NO_OFFSETS, scratch, 0, 0);
    }
    return scratch;
  }

  void copyOutputs(double[] registers, double[] target) {
    if (program.inputs() > 0) {
      throw new IllegalStateException("A kernel with inputs runs over uses.");
    }
    for (int k = 0; k < outputs.length; k++) {
      target[k] = registers[outputs[k]];
    }
  }

  LoopPlan scalar() {
    LoopPlan plan = scalar;
    return plan != null ? plan : writeScalar();
  }

  private synchronized LoopPlan writeScalar() {
    LoopPlan plan = scalar;
    if (plan == null) {
      plan = new LoopPlan(program, false);
      scalar = plan;
    }
    return plan;
  }

  /** The vector loops, if a call on {@code count} uses should take them. */
  @Nullable LoopPlan vector(int count) {
    if (!worthVectors || count < 2 * Kernels.LANES) {
      return null;
    }
    VectorForm form = vector;
    if (form != null) {
      return form.loop.isReady() ? form.plan : null;
    }
    expect(count);
    return null;
  }

  /** Counts uses, and starts to compile the vector loops when there have been enough. */
  void expect(long uses) {
    work += uses * (program.body().size() + outputs.length);
    if (worthVectors && work > WORK_BEFORE_VECTORS && warming.compareAndSet(false, true)) {
      writeVector().loop.compileInBackground();
    }
  }

  private synchronized VectorForm writeVector() {
    VectorForm form = vector;
    if (form == null) {
      LoopPlan plan = new LoopPlan(program, true);
      form = new VectorForm(plan, WarmUp.of(program, plan));
      vector = form;
    }
    return form;
  }

  void vectorizeNow() {
    if (worthVectors) {
      writeVector().loop.switchNow();
    }
  }
}
