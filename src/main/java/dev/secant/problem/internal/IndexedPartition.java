package dev.secant.problem.internal;

import dev.secant.linalg.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A partition given by index lists.
 *
 * <p>The chunks are dealt into a few strips, which threads take whole. The first strip to touch a
 * variable adds straight into the output. A later one adds into a slot of its own, and the slots
 * are added in order at the end. So no two threads write one entry, the order of additions is
 * fixed, and a variable shared by every use does not make the sweep serial.
 */
public final class IndexedPartition implements Partition {
  private static final int MOST_STRIPS = 32;

  /** A strip of fewer indices is not worth waking a thread for. */
  private static final int LEAST_STRIP_INDICES = 8192;

  private static final double[] NONE = {};

  private final int size;
  private final List<Group> groups;
  private final List<Piece> pieces = new ArrayList<>();
  private final int[] stripStarts;

  /** The first slots stand for the fixed variables; they are read but never written. */
  private final double[] fixedValues;

  /** For each slot, ~k for fixed value k, or the free variable that it stands for. */
  private final int[] sources;

  private final AtomicReference<double @Nullable []> spareSlots = new AtomicReference<>();

  /** A chunk with its indices, variable by variable. */
  private record Piece(int group, int first, int count, IndexRow[] rows) {
    long indices() {
      return (long) count * rows.length;
    }
  }

  /** A partition with no fixed variable. */
  public IndexedPartition(int size, List<Uses> uses) {
    this(size, uses, Map.of());
  }

  /** A partition of so many variables, of which those not fixed are renumbered in order. */
  public IndexedPartition(int variables, List<Uses> uses, Map<Integer, Double> fixed) {
    size = variables - fixed.size();
    groups = uses.stream().map(each -> new Group(each.kind(), each.count())).toList();
    fixedValues = new double[fixed.size()];
    int[] numbers = renumber(variables, fixed);
    for (int group = 0; group < uses.size(); group++) {
      cut(group, uses.get(group));
    }
    stripStarts = strips();
    sources = layOut(uses, numbers);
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
    return pieces.size();
  }

  @Override
  public double sweep(double @Nullable [] output, Visitor visitor) {
    if (output == null) {
      return visit(NONE, NONE, visitor);
    }
    double[] spare = spareSlots.getAndSet(null);
    double[] slots = spare == null ? new double[sources.length] : spare;
    Parallel.blocks(size, (from, to) -> Arrays.fill(output, from, to, 0));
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
            sum += visitor.visit(new Cursor(id, output, slots));
          }
          sums[strip] = sum;
        });
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }

  private int[] renumber(int variables, Map<Integer, Double> fixed) {
    int[] numbers = new int[variables];
    fixed.keySet().forEach(variable -> numbers[variable] = -1);
    int free = 0;
    int slot = 0;
    for (int variable = 0; variable < variables; variable++) {
      if (numbers[variable] < 0) {
        fixedValues[slot] = fixed.getOrDefault(variable, 0.0);
        numbers[variable] = ~slot++;
      } else {
        numbers[variable] = free++;
      }
    }
    return numbers;
  }

  private void cut(int group, Uses uses) {
    int first = 0;
    while (first < uses.count()) {
      int count = Math.min(uses.kind().capacity(), uses.count() - first);
      pieces.add(new Piece(group, first, count, new IndexRow[uses.kind().arity()]));
      first += count;
    }
  }

  private int[] strips() {
    long total = pieces.stream().mapToLong(Piece::indices).sum();
    long share = Math.max(LEAST_STRIP_INDICES, (total + MOST_STRIPS - 1) / MOST_STRIPS);
    IntStream.Builder starts = IntStream.builder();
    long taken = share;
    for (int id = 0; id < pieces.size(); id++) {
      if (taken >= share) {
        starts.add(id);
        taken = 0;
      }
      taken += pieces.get(id).indices();
    }
    return starts.add(pieces.size()).build().toArray();
  }

  /** Fills in the indices, sending each that an earlier strip has touched to a slot. */
  private int[] layOut(List<Uses> uses, int[] numbers) {
    IntStream.Builder slotSources = IntStream.builder();
    IntStream.range(0, fixedValues.length).forEach(k -> slotSources.add(~k));
    int[] lastStrip = new int[size];
    int[] target = new int[size];
    Arrays.fill(lastStrip, -1);
    int slot = fixedValues.length;
    for (int strip = 0; strip + 1 < stripStarts.length; strip++) {
      for (Piece piece : pieces.subList(stripStarts[strip], stripStarts[strip + 1])) {
        Uses group = uses.get(piece.group);
        int[] codes = new int[piece.count];
        for (int k = 0; k < piece.rows.length; k++) {
          for (int i = 0; i < piece.count; i++) {
            int variable = numbers[group.index(piece.first + i, k)];
            if (variable >= 0 && lastStrip[variable] != strip) {
              target[variable] = lastStrip[variable] < 0 ? variable : ~slot++;
              if (target[variable] < 0) {
                slotSources.add(variable);
              }
              lastStrip[variable] = strip;
            }
            codes[i] = variable < 0 ? variable : target[variable];
          }
          piece.rows[k] = new IndexRow(codes);
        }
      }
    }
    return slotSources.build().toArray();
  }

  private final class Cursor implements Chunk {
    private final int id;
    private final Piece piece;
    private final double[] output;
    private final double[] slots;

    Cursor(int id, double[] output, double[] slots) {
      this.id = id;
      this.piece = pieces.get(id);
      this.output = output;
      this.slots = slots;
    }

    @Override
    public int id() {
      return id;
    }

    @Override
    public int group() {
      return piece.group;
    }

    @Override
    public int first() {
      return piece.first;
    }

    @Override
    public int count() {
      return piece.count;
    }

    @Override
    public void gatherPoint(double[] x, double[][] local) {
      for (int k = 0; k < piece.rows.length; k++) {
        piece.rows[k].gather(x, sources, fixedValues, local[k]);
      }
    }

    @Override
    public void gatherDirection(double[] direction, double[][] local) {
      for (int k = 0; k < piece.rows.length; k++) {
        piece.rows[k].gather(direction, sources, NONE, local[k]);
      }
    }

    @Override
    public void scatter(double[][] local) {
      for (int k = 0; k < piece.rows.length; k++) {
        piece.rows[k].scatter(local[k], output, slots, fixedValues.length);
      }
    }
  }
}
