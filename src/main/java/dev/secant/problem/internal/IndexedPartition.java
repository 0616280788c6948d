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

  private final int size;
  private final List<Group> groups;
  private final List<Piece> pieces = new ArrayList<>();
  private final int[] stripStarts;

  /** The first slots stand for the fixed variables; they are read but never written. */
  private final double[] fixedValues;

  /** The free variable behind each later slot. */
  private final int[] shared;

  private final AtomicReference<double @Nullable []> spareSlots = new AtomicReference<>();

  /** A chunk's indices, variable by variable: a free variable j, or ~slot. */
  private record Piece(int group, int first, int count, int arity, int[] indices) {}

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
      cut(group, uses.get(group), numbers);
    }
    stripStarts = strips();
    shared = assignSlots();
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
      return visit(new double[0], new double[0], visitor);
    }
    double[] spare = spareSlots.getAndSet(null);
    double[] slots = spare == null ? new double[shared.length] : spare;
    Parallel.blocks(size, (from, to) -> Arrays.fill(output, from, to, 0));
    double sum = visit(output, slots, visitor);
    for (int slot = 0; slot < slots.length; slot++) {
      output[shared[slot]] += slots[slot];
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

  private void cut(int group, Uses uses, int[] numbers) {
    int arity = uses.kind().arity();
    int first = 0;
    while (first < uses.count()) {
      int count = Math.min(uses.kind().capacity(), uses.count() - first);
      int[] indices = new int[arity * count];
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < arity; k++) {
          indices[k * count + i] = numbers[uses.index(first + i, k)];
        }
      }
      pieces.add(new Piece(group, first, count, arity, indices));
      first += count;
    }
  }

  private int[] strips() {
    long total = pieces.stream().mapToLong(piece -> piece.indices.length).sum();
    long share = Math.max(LEAST_STRIP_INDICES, (total + MOST_STRIPS - 1) / MOST_STRIPS);
    IntStream.Builder starts = IntStream.builder();
    long taken = share;
    for (int id = 0; id < pieces.size(); id++) {
      if (taken >= share) {
        starts.add(id);
        taken = 0;
      }
      taken += pieces.get(id).indices.length;
    }
    return starts.add(pieces.size()).build().toArray();
  }

  /** Redirects every index that an earlier strip has touched to a slot of its own strip. */
  private int[] assignSlots() {
    IntStream.Builder variables = IntStream.builder();
    int[] lastStrip = new int[size];
    int[] target = new int[size];
    Arrays.fill(lastStrip, -1);
    int slot = fixedValues.length;
    for (int strip = 0; strip + 1 < stripStarts.length; strip++) {
      for (Piece piece : pieces.subList(stripStarts[strip], stripStarts[strip + 1])) {
        for (int at = 0; at < piece.indices.length; at++) {
          int variable = piece.indices[at];
          if (variable < 0) {
            continue;
          }
          if (lastStrip[variable] < 0) {
            target[variable] = variable;
          } else if (lastStrip[variable] != strip) {
            target[variable] = ~slot++;
            variables.add(variable);
          }
          lastStrip[variable] = strip;
          piece.indices[at] = target[variable];
        }
      }
    }
    return variables.build().toArray();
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
      for (int k = 0; k < piece.arity; k++) {
        gather(x, true, k * piece.count, local[k]);
      }
    }

    @Override
    public void gatherDirection(double[] direction, double[][] local) {
      for (int k = 0; k < piece.arity; k++) {
        gather(direction, false, k * piece.count, local[k]);
      }
    }

    @Override
    public void scatter(double[][] local) {
      for (int k = 0; k < piece.arity; k++) {
        scatter(local[k], k * piece.count);
      }
    }

    private void gather(double[] vector, boolean isPoint, int offset, double[] row) {
      int[] indices = piece.indices;
      for (int i = 0; i < piece.count; i++) {
        int index = indices[offset + i];
        if (index >= 0) {
          row[i] = vector[index];
        } else if (~index >= fixedValues.length) {
          row[i] = vector[shared[~index - fixedValues.length]];
        } else {
          row[i] = isPoint ? fixedValues[~index] : 0;
        }
      }
    }

    private void scatter(double[] row, int offset) {
      int[] indices = piece.indices;
      for (int i = 0; i < piece.count; i++) {
        int index = indices[offset + i];
        if (index >= 0) {
          output[index] += row[i];
        } else if (~index >= fixedValues.length) {
          slots[~index - fixedValues.length] += row[i];
        }
      }
    }
  }
}
