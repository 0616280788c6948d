package dev.secant.cluster.internal;

import dev.secant.cluster.internal.SumShard.Term;
import dev.secant.grid.Grid;
import dev.secant.linalg.InnerProduct;
import dev.secant.problem.Element;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.AnnotatedObjective;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.IndexedSum;
import dev.secant.problem.internal.element.Uses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A sum whose value and gradient are added up from its shards, always in the same order. */
public final class ShardedSum implements Objective, AutoCloseable {
  private final Objective whole;
  private final Shards<SumShard> shards;
  private volatile @Nullable List<int[]> touched;

  ShardedSum(Objective whole, Shards<SumShard> shards) {
    this.whole = whole;
    this.shards = shards;
  }

  /** Refuses an objective that is not a sum, with the reason. */
  public static void requireSum(Objective objective) {
    Objective base = base(objective);
    if (base instanceof IndexedSum || base instanceof FileSum) {
      return;
    }
    throw new IllegalArgumentException(
        objective.name()
            + " cannot honour on(...): "
            + (objective.structure(Grid.class).isPresent()
                ? "a grid solve stays on one machine, since a pass over a grid takes less time than"
                    + " sending its values"
                : "only a sum of elements can be cut into parts, so build it with sum(...)")
            + ". A sweep or a comparison does run on a cluster, one task for each run.");
  }

  private static Objective base(Objective objective) {
    return objective instanceof AnnotatedObjective annotated ? base(annotated.base()) : objective;
  }

  /** The same sum on a cluster. */
  public static ShardedSum of(Objective objective, SparkCluster cluster) {
    if (base(objective) instanceof FileSum files) {
      List<Task<SumShard>> readers = files.readers();
      cluster.requireNoPartitions("A sum over files has one part for each file");
      return new ShardedSum(objective, cluster.distribute("The sum", readers.size(), readers::get));
    }
    IndexedSum sum = (IndexedSum) base(objective);
    int[] codes = sum.fixed().renumber();
    double[] fixedValues = sum.fixed().values();
    int parts = cluster.partsOf(sum.uses());
    return new ShardedSum(
        objective,
        cluster.distribute(
            "The sum",
            parts,
            part -> {
              List<Term> terms = cut(sum, codes, part, parts);
              return () -> new SumShard("", terms, fixedValues);
            }));
  }

  /** Each part takes the same range of every element's uses, as those tend to be neighbours. */
  private static List<Term> cut(IndexedSum sum, int[] codes, int part, int parts) {
    List<Term> terms = new ArrayList<>();
    for (int group = 0; group < sum.terms().size(); group++) {
      Uses uses = sum.terms().get(group);
      // Elements with few uses would otherwise all land in the last part.
      long turn = uses.count() >= parts ? part : (part + group) % parts;
      int from = (int) (turn * uses.count() / parts);
      int to = (int) ((turn + 1) * uses.count() / parts);
      int arity = uses.element().arity();
      int[] own = new int[(to - from) * arity];
      Arrays.setAll(own, at -> codes[uses.index(from + at / arity, at % arity)]);
      if (to > from) {
        terms.add(new Term(rows(uses.element(), from, to), own));
      }
    }
    return terms;
  }

  private static Element rows(Element element, int from, int to) {
    Element cut = element;
    for (var named : ElementDefinition.of(element).data().entrySet()) {
      if (named.getValue().perUse()) {
        cut = cut.where(named.getKey(), Arrays.copyOfRange(named.getValue().values(), from, to));
      }
    }
    return cut;
  }

  /** Sends the shards, so that what cannot be serialized or read is refused before a run starts. */
  public List<int[]> load() {
    List<int[]> known = touched;
    if (known == null) {
      known = shards.map((shard, none) -> shard.touched(), new double[0]);
      touched = known;
    }
    return known;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireGradient(this, x, gradient);
    List<int[]> places = load();
    List<double[]> parts = shards.map(SumShard::evaluate, x);
    Arrays.fill(gradient, 0);
    double value = 0;
    for (int k = 0; k < parts.size(); k++) {
      int[] place = places.get(k);
      double[] part = parts.get(k);
      for (int i = 0; i < place.length; i++) {
        gradient[place[i]] += part[i];
      }
      value += part[place.length];
    }
    return value;
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    if (base(whole) instanceof IndexedSum) {
      return whole.diagnose(x); // It reports the original numbers of the uses.
    }
    return shards.map(SumShard::diagnose, x).stream().filter(s -> !s.isEmpty()).findFirst();
  }

  /** Only what the user added: the elements and their Hessians are on the executors. */
  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return whole instanceof AnnotatedObjective annotated
        ? annotated.added().stream().filter(kind::isInstance).map(kind::cast).findFirst()
        : Optional.empty();
  }

  @Override
  public int size() {
    return whole.size();
  }

  @Override
  public String name() {
    return whole.name();
  }

  @Override
  public List<String> variables() {
    return whole.variables();
  }

  @Override
  public Optional<double[]> start() {
    return whole.start();
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return whole.innerProduct();
  }

  @Override
  public void close() {
    shards.release();
  }
}
