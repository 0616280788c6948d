package dev.secant.problem.internal.element;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Kernel;
import dev.secant.formula.internal.Kink;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The kinks of the elements of a partition. */
public class PartitionKinks implements Kinks {
  private final Partition partition;
  private final List<List<Kink>> kinks;
  private final Map<Integer, Kernel> kernels = new ConcurrentHashMap<>();

  protected PartitionKinks(Partition partition) {
    this.partition = partition;
    kinks =
        partition.groups().stream()
            .map(group -> group.kind().definition())
            .map(element -> Kink.all(element.expression().stream().toList(), element.variables()))
            .toList();
  }

  /** Empty if all the elements are smooth formulas or code. */
  public static Optional<Kinks> of(Partition partition) {
    return new PartitionKinks(partition).ifAny();
  }

  /** The kinks of rows, whose smoothed objective is half the sum of their squares. */
  public static Optional<Kinks> ofRows(Partition partition) {
    PartitionKinks rows =
        new PartitionKinks(partition) {
          @Override
          protected Optional<Objective> with(List<Expression> formulas) {
            return partition.groups().stream().allMatch(group -> group.kind().isExact())
                ? super.with(formulas.stream().map(row -> row.squared().dividedBy(2)).toList())
                : Optional.empty();
          }
        };
    return rows.ifAny();
  }

  private Optional<Kinks> ifAny() {
    return kinks.stream().allMatch(List::isEmpty) ? Optional.empty() : Optional.of(this);
  }

  /** The partition's point for a point of the problem. */
  protected double[] extend(double[] x) {
    return x;
  }

  /** A kink of one use, for a message. */
  protected String text(Kink kink, int group, int use) {
    return kink.text() + " in " + partition.origin(group, use).label();
  }

  /** The objective with another formula for each group; a coded one keeps its code. */
  protected Optional<Objective> with(List<Expression> formulas) {
    List<ElementKind> kinds = new ArrayList<>();
    for (int k = 0; k < formulas.size(); k++) {
      Partition.Group group = partition.groups().get(k);
      ElementDefinition old = group.kind().definition();
      Formula formula = Formula.of(formulas.get(k));
      var changed =
          new ElementDefinition(
              old.name(), old.variables(), formula, null, old.data(), null, LowerBound.NONE);
      kinds.add(
          old.formula() == null
              ? group.kind()
              : ElementKind.of(changed, group.uses(), group.kind().supplied()));
    }
    return Optional.of(new Smoothed(new ChangedPartition(partition, kinds, Chunk::gatherData)));
  }

  @Override
  public Optional<Nearest> nearest(double[] x) {
    return scan(x)
        .filter(scan -> scan.distance < Double.POSITIVE_INFINITY)
        .min(Comparator.comparingDouble(Scan::distance))
        .map(scan -> new Nearest(text(scan.kink, scan.group, scan.use), scan.distance));
  }

  @Override
  public Optional<Objective> smoothed(double[] x, double mu) {
    if (kinks.stream().flatMap(List::stream).noneMatch(Kink::smoothable)) {
      return Optional.empty();
    }
    double[][] scales =
        kinks.stream().map(some -> new double[some.size()]).toArray(double[][]::new);
    scan(x)
        .forEachOrdered(
            scan ->
                Arrays.setAll(scales[scan.group], k -> scales[scan.group][k] + scan.squares[k]));
    List<Expression> formulas = new ArrayList<>();
    for (int k = 0; k < scales.length; k++) {
      Partition.Group group = partition.groups().get(k);
      double[] sizes =
          Arrays.stream(scales[k])
              .map(sum -> sum > 0 && Double.isFinite(sum) ? Math.sqrt(sum / group.uses()) : 1)
              .toArray();
      Expression formula = group.kind().definition().expression().orElse(Expression.constant(0));
      formulas.add(Kink.smoothed(formula, kinks.get(k), sizes, mu));
    }
    return with(formulas);
  }

  /** A chunk's nearest kink, and for each of its kinks the sum of the squared sizes. */
  private record Scan(int group, int use, Kink kink, double distance, double[] squares) {}

  private Stream<Scan> scan(double[] x) {
    double[] point = extend(x);
    double[] ones = new double[point.length];
    Arrays.fill(ones, 1);
    Scan[] scans = new Scan[partition.chunks()];
    partition.sweep(
        null,
        chunk -> {
          if (!kinks.get(chunk.group()).isEmpty()) {
            scans[chunk.id()] = scan(chunk, point, ones);
          }
          return 0;
        });
    return Arrays.stream(scans).filter(Objects::nonNull);
  }

  private Scan scan(Chunk chunk, double[] point, double[] ones) {
    List<Kink> own = kinks.get(chunk.group());
    ElementKind kind = Partitions.kind(partition, chunk);
    Workspace local = kind.load(chunk, point);
    chunk.gatherDirection(ones, local.direction);
    double[][] out = new double[4 * own.size()][chunk.count()];
    double[] constants =
        kind.definition().constants().values().stream().mapToDouble(c -> c).toArray();
    kernels
        .computeIfAbsent(chunk.group(), group -> compile(kind, own))
        .run(
            local.inputsAndDirection,
            new int[local.inputsAndDirection.length],
            constants,
            out,
            new int[out.length],
            chunk.count());
    double[] squares = new double[own.size()];
    Scan nearest = new Scan(chunk.group(), 0, own.get(0), Double.POSITIVE_INFINITY, squares);
    for (int k = 0; k < own.size(); k++) {
      for (int i = 0; i < chunk.count(); i++) {
        double gap = Math.abs(out[4 * k][i]);
        double distance = gap == 0 ? 0 : gap / Math.sqrt(out[4 * k + 1][i]);
        if (distance < nearest.distance && out[4 * k + 3][i] > 0) {
          nearest = new Scan(chunk.group(), chunk.use(i), own.get(k), distance, squares);
        }
        double size = out[4 * k + 2][i] > gap ? out[4 * k + 2][i] : gap;
        squares[k] += size * size;
      }
    }
    return nearest;
  }

  /** For each kink's gap z: z, ‖∇z‖² by free variables, Σ|xⱼ ∂z/∂xⱼ|, and how many are free. */
  private static Kernel compile(ElementKind kind, List<Kink> kinks) {
    ElementDefinition element = kind.definition();
    List<String> variables = element.variables();
    List<String> inputs = new ArrayList<>(variables);
    inputs.addAll(kind.supplied());
    inputs.addAll(element.columns());
    List<String> free =
        Formula.freshNames(
            variables.size(),
            Stream.concat(inputs.stream(), element.data().keySet().stream()).toList());
    inputs.addAll(free);
    Set<String> lookup = Set.copyOf(variables);
    List<Expression> outputs = new ArrayList<>();
    for (Kink kink : kinks) {
      List<Expression> squares = new ArrayList<>();
      List<Expression> parts = new ArrayList<>();
      List<Expression> moving = new ArrayList<>();
      Derivatives.partials(kink.gap(), lookup)
          .forEach(
              (name, partial) -> {
                Expression isFree = Expression.variable(free.get(variables.indexOf(name)));
                squares.add(Expression.call("when", isFree, partial.squared()));
                parts.add(Expression.variable(name).times(partial).abs());
                moving.add(isFree);
              });
      outputs.addAll(
          List.of(
              kink.gap(), Expression.sum(squares), Expression.sum(parts), Expression.sum(moving)));
    }
    return Kernel.compile(outputs, inputs, List.copyOf(element.constants().keySet()));
  }

  private record Smoothed(Partition partition) implements Objective {
    @Override
    public int size() {
      return partition.size();
    }

    @Override
    public String name() {
      return "the smoothed objective";
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      return Partitions.evaluate(partition, x, gradient);
    }

    @Override
    public double value(double... x) {
      return Partitions.value(partition, x);
    }

    @Override
    public <S extends Structure> Optional<S> structure(Class<S> kind) {
      Structure known = kind == Hessian.class ? new PartitionHessian(partition) : partition;
      return Optional.of(known).filter(kind::isInstance).map(kind::cast);
    }
  }
}
