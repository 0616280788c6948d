package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A partition given by index lists.
 *
 * <p>The chunks are divided into a few strips, which threads take whole. The first strip to touch a
 * variable adds straight into the output. A later one adds into a slot of its own, and the slots
 * are added in order at the end. So no two threads write one entry, the order of additions is
 * fixed, and a variable shared by every use does not make the sweep serial.
 */
public final class IndexedPartition implements Partition {
  private static final int MOST_STRIPS = 32;

  /** A strip of fewer indices is not worth waking a thread for. */
  private static final int LEAST_STRIP_INDICES = 8192;

  /** At worst an index has a code, a place in a list, and a slot that takes three more ints. */
  private static final double LAYOUT_BYTES_PER_INDEX = 5 * Integer.BYTES;

  private static final double[] NONE = {};

  private final int size;
  private final List<Uses> uses;
  private final List<Group> groups;
  private final List<Layout> layouts = new ArrayList<>();
  private final int[] stripStarts;
  private final FirstTouches touches;

  /** The first slots stand for the fixed variables; they are read but never written. */
  private final double[] fixedValues;

  /** For each slot, ~k for fixed value k, or the free variable that it stands for. */
  private final int[] sources;

  private final AtomicReference<double @Nullable []> spareSlots = new AtomicReference<>();

  /** A chunk with its indices, variable by variable, and its group's {@link Uses#numbers()}. */
  private record Layout(
      int group, int first, int count, int @Nullable [] numbers, IndexRow[] rows) {
    long indices() {
      return (long) count * rows.length;
    }
  }

  /** A partition in which the variables that are not fixed are renumbered in order. */
  public IndexedPartition(List<Uses> uses, FixedVariables fixed) {
    this.uses = List.copyOf(uses);
    size = fixed.free();
    groups = uses.stream().map(each -> new Group(each.kind(), each.count())).toList();
    reserve(3.0 * Integer.BYTES * fixed.variables());
    fixedValues = fixed.values();
    int[] numbers = fixed.renumber();
    for (int group = 0; group < uses.size(); group++) {
      divide(group, uses.get(group));
    }
    stripStarts = strips();
    int[] writers = new int[size];
    sources = layOut(numbers, writers);
    int[] strips = new int[layouts.size()];
    for (int strip = 0; strip + 1 < stripStarts.length; strip++) {
      Arrays.fill(strips, stripStarts[strip], stripStarts[strip + 1], strip);
    }
    touches = new FirstTouches(writers, strips);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public List<Group> groups() {
    return groups;
  }

  @Override
  public int chunks() {
    return layouts.size();
  }

  @Override
  public Origin origin(int group, int use) {
    return uses.get(group).origin(use);
  }

  @Override
  public boolean isMerged() {
    return uses.stream().anyMatch(group -> group.additions().size() > 1);
  }

  @Override
  public double sweep(double @Nullable [] output, Visitor visitor) {
    if (output == null) {
      return visit(NONE, NONE, visitor);
    }
    double[] spare = spareSlots.getAndSet(null);
    double[] slots = spare == null ? new double[sources.length] : spare;
    touches.clearShared(output);
    double sum = visit(output, slots, visitor);
    for (int slot = fixedValues.length; slot < slots.length; slot++) {
      output[sources[slot]] += slots[slot];
      slots[slot] = 0;
    }
    spareSlots.set(slots);
    return sum;
  }

  private double visit(double[] output, double[] slots, Visitor visitor) {
    double[] sums = new double[stripStarts.length - 1];
    Parallel.tasks(
        sums.length,
        strip -> {
          double sum = 0;
          for (int id = stripStarts[strip]; id < stripStarts[strip + 1]; id++) {
            if (output.length > 0) {
              touches.clearFor(id, output);
            }
            sum += visitor.visit(new Cursor(id, strip, output, slots));
          }
          sums[strip] = sum;
        });
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }

  private void reserve(double bytes) {
    Heap.reserveBytes("Indexing the elements on " + size + " variables", bytes);
  }

  private void divide(int group, Uses uses) {
    int first = 0;
    while (first < uses.count()) {
      int count = Math.min(uses.kind().capacity(), uses.count() - first);
      layouts.add(
          new Layout(group, first, count, uses.numbers(), new IndexRow[uses.kind().arity()]));
      first += count;
    }
  }

  private int[] strips() {
    long total = layouts.stream().mapToLong(Layout::indices).sum();
    long perStrip = Math.max(LEAST_STRIP_INDICES, (total + MOST_STRIPS - 1) / MOST_STRIPS);
    IntStream.Builder starts = IntStream.builder();
    long taken = perStrip;
    for (int id = 0; id < layouts.size(); id++) {
      if (taken >= perStrip) {
        starts.add(id);
        taken = 0;
      }
      taken += layouts.get(id).indices();
    }
    return starts.add(layouts.size()).build().toArray();
  }

  /**
   * Fills in the indices, sending each that an earlier strip has touched to a slot, and notes the
   * first chunk to touch each variable. Returns the sources of the slots.
   */
  private int[] layOut(int[] numbers, int[] writers) {
    Slots slots = new Slots(writers, fixedValues.length);
    for (int strip = 0; strip + 1 < stripStarts.length; strip++) {
      List<Layout> inStrip = layouts.subList(stripStarts[strip], stripStarts[strip + 1]);
      long indices = 0;
      for (Layout layout : inStrip) {
        indices += layout.indices();
      }
      // The list of slots grows by doubling.
      reserve(LAYOUT_BYTES_PER_INDEX * indices + (double) Integer.BYTES * slots.count);
      slots.startStrip(stripStarts[strip]);
      List<int[]> codes = new ArrayList<>();
      for (int id = stripStarts[strip]; id < stripStarts[strip + 1]; id++) {
        Layout layout = layouts.get(id);
        for (int k = 0; k < layout.rows.length; k++) {
          int[] row = uses.get(layout.group).row(layout.first, layout.count, k, numbers);
          slots.claim(row, id);
          codes.add(row);
        }
      }
      IndexRow[] rows = IndexRow.of(codes);
      int next = 0;
      for (Layout layout : inStrip) {
        System.arraycopy(rows, next, layout.rows, 0, layout.rows.length);
        next += layout.rows.length;
      }
    }
    reserve((double) (Integer.BYTES + Double.BYTES) * slots.count);
    return slots.sources.build().toArray();
  }

  /** Hands out slots, strip after strip. */
  private static final class Slots {
    final IntStream.Builder sources = IntStream.builder();
    int count;
    private final int[] writers;
    private final int[] lastSlots;
    private int firstChunk;
    private int firstSlot;

    Slots(int[] writers, int fixed) {
      this.writers = writers;
      lastSlots = new int[writers.length];
      Arrays.fill(writers, -1);
      Arrays.fill(lastSlots, -1);
      while (count < fixed) {
        sources.add(~count++);
      }
    }

    void startStrip(int chunk) {
      firstChunk = chunk;
      firstSlot = count;
    }

    /** Notes a chunk's new variables, and replaces each of an earlier strip by ~slot. */
    void claim(int[] row, int chunk) {
      for (int i = 0; i < row.length; i++) {
        int variable = row[i];
        if (variable >= 0 && writers[variable] < firstChunk) {
          if (writers[variable] < 0) {
            writers[variable] = chunk;
          } else {
            row[i] = ~slot(variable);
          }
        }
      }
    }

    private int slot(int variable) {
      if (lastSlots[variable] < firstSlot) {
        lastSlots[variable] = count++;
        sources.add(variable);
      }
      return lastSlots[variable];
    }
  }

  private final class Cursor implements Chunk {
    private final int id;
    private final int strip;
    private final Layout layout;
    private final double[] output;
    private final double[] slots;

    Cursor(int id, int strip, double[] output, double[] slots) {
      this.id = id;
      this.strip = strip;
      this.layout = layouts.get(id);
      this.output = output;
      this.slots = slots;
    }

    @Override
    public int id() {
      return id;
    }

    @Override
    public int strip() {
      return strip;
    }

    @Override
    public int group() {
      return layout.group;
    }

    @Override
    public int first() {
      return layout.first;
    }

    @Override
    public int use(int i) {
      return layout.numbers == null ? layout.first + i : layout.numbers[layout.first + i];
    }

    @Override
    public int count() {
      return layout.count;
    }

    @Override
    public void gatherPoint(double[] x, double[][] local) {
      for (int k = 0; k < layout.rows.length; k++) {
        layout.rows[k].gather(x, sources, fixedValues, local[k]);
      }
    }

    @Override
    public void locatePoint(double[] x, double[][] local, int[] offsets) {
      touches.prefetch(id, x);
      for (int k = 0; k < layout.rows.length; k++) {
        offsets[k] = layout.rows[k].offset();
        if (offsets[k] == COPIED) {
          layout.rows[k].gather(x, sources, fixedValues, local[k]);
        }
      }
    }

    @Override
    public void gatherDirection(double[] direction, double[][] local) {
      for (int k = 0; k < layout.rows.length; k++) {
        layout.rows[k].gather(direction, sources, NONE, local[k]);
      }
    }

    @Override
    public void scatter(double[][] local) {
      for (int k = 0; k < layout.rows.length; k++) {
        layout.rows[k].scatter(local[k], output, slots, fixedValues.length);
      }
    }
  }
}
