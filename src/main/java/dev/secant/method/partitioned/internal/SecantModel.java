package dev.secant.method.partitioned.internal;

import static dev.secant.problem.internal.element.ElementKind.WIDEST_MATRIX;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.partitioned.Partitioned.Initial;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.ChunkMatrices;
import dev.secant.problem.internal.element.ElementHessians;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.InternalVariables;
import dev.secant.problem.internal.element.Lanes;
import dev.secant.problem.internal.element.PackedMatrices;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** B as a sum of quasi-Newton matrices, one for each use of an element. */
public final class SecantModel extends ElementModel {
  /** What the blocks of one group have in common. */
  private static final class Group {
    final InternalVariables internal;

    @SuppressWarnings("ThreadLocalUsage") // The arrays have this group's shape.
    final ThreadLocal<Pairs> pairs;

    @SuppressWarnings("ThreadLocalUsage")
    final ThreadLocal<PackedLdl> factors;

    Group(ElementKind kind, InternalVariables internal) {
      this.internal = internal;
      int rank = internal.rank();
      int capacity = kind.capacity();
      pairs = ThreadLocal.withInitial(() -> new Pairs(rank, capacity));
      factors = ThreadLocal.withInitial(() -> new PackedLdl(rank, capacity));
    }

    boolean isWide() {
      return internal.rank() > WIDEST_MATRIX;
    }
  }

  private final PartitionedOptions options;
  private final List<Group> groups = new ArrayList<>();
  private final SecantBlock[] blocks;

  /** Whether the blocks hold matrices. */
  private boolean started;

  /** Whether the matrices have been scaled to the function. */
  private boolean sized;

  public SecantModel(Run<Objective> run, Partition partition, PartitionedOptions options) {
    super(run, partition, samples(run, partition, options));
    this.options = options;
    if (options.initial == Initial.DIFFERENCES) {
      requireNarrow("initial(DIFFERENCES)", "initial(PROJECTOR)");
    }
    if (options.update == UpdateRule.PSB) {
      requireNarrow("Partitioned.psb()", "partitionedBfgs()");
    }
    long doubles = 0;
    for (Partition.Group uses : partition.groups()) {
      Group group = new Group(uses.kind(), samples.coordinates(groups.size()));
      groups.add(group);
      long rank = group.internal.rank();
      // The matrices count twice, for the copy that a result keeps.
      doubles +=
          uses.uses() * (4 * rank + 2 * rank * (group.isWide() ? LimitedBlock.VECTORS : rank + 1));
    }
    run.reserve(doubles + ModelStepper.ALL_VECTORS * partition.size());
    blocks = new SecantBlock[partition.chunks()];
  }

  private static ElementSamples samples(
      Run<Objective> run, Partition partition, PartitionedOptions options) {
    boolean all = options.initial == Initial.IDENTITY;
    List<InternalVariables> coordinates =
        partition.groups().stream()
            .map(Partition.Group::kind)
            .map(kind -> all ? InternalVariables.all(kind.arity()) : kind.internal())
            .toList();
    boolean differenced = options.initial == Initial.DIFFERENCES;
    return new ElementSamples(run, partition, coordinates, differenced, options.step.earlyExit);
  }

  @Override
  public void prepare(double[] x, double[] gradient) {
    if (started) {
      return;
    }
    fill();
    if (options.initial == Initial.DIFFERENCES) {
      ElementHessians hessians = differencedAt(x);
      partition.sweep(
          null,
          chunk -> {
            ((FactoredBlock) blocks[chunk.id()])
                .take(((PackedMatrices) hessians.of(chunk)).entries);
            return 0;
          });
      sized = true;
    }
    started = true;
  }

  @Override
  public void learn(double[] step, double[] gradientChange, double modelCurvature) {
    // Uses that the first step did not move take the overall scale.
    double overall = Math.abs(Vectors.dot(step, gradientChange)) / modelCurvature;
    boolean rescale =
        !sized
            && options.step.hasTrustRegion()
            && options.scaled
            && overall > 0
            && Double.isFinite(overall);
    partition.sweep(
        null,
        chunk -> {
          Pairs pairs = groups.get(chunk.group()).pairs.get();
          pairs.fill(samples.current(chunk), samples.latest(chunk), chunk.count());
          if (rescale) {
            blocks[chunk.id()].scale(overall);
          }
          blocks[chunk.id()].update(pairs);
          return 0;
        });
    sized = true;
    acceptPoint();
  }

  @Override
  public void apply(double[] vector, double[] product) {
    ChunkMatrices.apply(partition, blocks, vector, product);
  }

  @Override
  public void diagonal(double[] diagonal) {
    ChunkMatrices.diagonal(partition, blocks, diagonal);
  }

  @Override
  public boolean hasScale() {
    return sized;
  }

  @Override
  public boolean forget() {
    boolean learnt = sized;
    started = false;
    sized = false;
    return learnt;
  }

  @Override
  public void inherit(HessianModel coarser) {
    if (coarser instanceof SecantModel parent && parent.sized && !descendFrom(parent)) {
      run.note(
          "The element matrices cannot be carried between these levels, so each began afresh.");
    }
  }

  /** Starts each use from its parent on a coarser mesh, if every group has parents to match. */
  private boolean descendFrom(SecantModel coarse) {
    List<Partition.Descent> descents = new ArrayList<>();
    for (int group = 0; group < groups.size(); group++) {
      Optional<Partition.Descent> descent = partition.descent(coarse.partition, group);
      if (descent.isEmpty()
          || groups.get(group).isWide()
          || groups.get(group).internal.rank() != coarse.groups.get(group).internal.rank()) {
        return false;
      }
      descents.add(descent.get());
    }
    long[][] places = coarse.places();
    fill();
    partition.sweep(
        null,
        chunk -> {
          Partition.Descent descent = descents.get(chunk.group());
          FactoredBlock block = (FactoredBlock) blocks[chunk.id()];
          for (int i = 0; i < chunk.count(); i++) {
            long place = places[chunk.group()][descent.parent().applyAsInt(chunk.first() + i)];
            FactoredBlock parent = (FactoredBlock) coarse.blocks[(int) (place >>> 32)];
            block.inherit(i, parent, (int) place, descent.scale());
          }
          return 0;
        });
    started = true;
    sized = true;
    return true;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    if (sized) {
      List<double[]> rows = rows();
      long length = rows.stream().mapToLong(row -> row.length).sum();
      double[] flat = new double[Math.toIntExact(length)];
      int at = 0;
      for (double[] row : rows) {
        System.arraycopy(row, 0, flat, at, row.length);
        at += row.length;
      }
      saved.put(key(), flat);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] flat = saved.get(key());
    if (flat == null) {
      return;
    }
    fill();
    List<double[]> rows = rows();
    if (rows.stream().mapToLong(row -> row.length).sum() == flat.length) {
      int at = 0;
      for (double[] row : rows) {
        System.arraycopy(flat, at, row, 0, row.length);
        at += row.length;
      }
      started = true;
      sized = true;
    }
  }

  /** Release 0.1 merged no elements, and stored their matrices in another order. */
  private String key() {
    return partition.isMerged() ? "merged elements" : "elements";
  }

  private List<double[]> rows() {
    return Arrays.stream(blocks).flatMap(block -> block.state().stream()).toList();
  }

  /** For each use of each group, its chunk in the high half and its lane in the low. */
  private long[][] places() {
    long[][] places =
        partition.groups().stream().map(group -> new long[group.uses()]).toArray(long[][]::new);
    partition.sweep(
        null,
        chunk -> {
          for (int i = 0; i < chunk.count(); i++) {
            places[chunk.group()][chunk.first() + i] = ((long) chunk.id() << 32) + i;
          }
          return 0;
        });
    return places;
  }

  private void fill() {
    List<double[][]> projectors =
        groups.stream().map(g -> g.isWide() ? new double[0][] : projector(g.internal)).toList();
    partition.sweep(
        null,
        chunk -> {
          blocks[chunk.id()] = block(chunk, projectors.get(chunk.group()));
          return 0;
        });
  }

  private SecantBlock block(Chunk chunk, double[][] projector) {
    Group group = groups.get(chunk.group());
    ElementKind kind = Partitions.kind(partition, chunk);
    if (group.isWide()) {
      return new LimitedBlock(kind, group.internal, chunk.count(), options.update, options.scaled);
    }
    FactoredBlock block =
        new FactoredBlock(kind, group.internal, chunk.count(), options.update, group.factors::get);
    block.fill(projector, options.scaled);
    return block;
  }

  /** I - NNᵀ = Uᵀ(UUᵀ)⁻¹U, so its B₀ is (UUᵀ)⁻¹. Packed, with one lane. */
  private static double[][] projector(InternalVariables internal) {
    int rank = internal.rank();
    double[][] packed = new double[Lanes.packedRows(rank)][1];
    if (rank > 0) {
      DMatrixRMaj u = new DMatrixRMaj(internal.internalMatrix());
      DMatrixRMaj gram = CommonOps_DDRM.multTransB(u, u, null);
      CommonOps_DDRM.invert(gram);
      for (int a = 0; a < rank; a++) {
        for (int b = 0; b <= a; b++) {
          packed[Lanes.packed(a, b)][0] = gram.get(a, b);
        }
      }
    }
    return packed;
  }
}
