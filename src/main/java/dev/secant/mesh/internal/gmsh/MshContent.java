package dev.secant.mesh.internal.gmsh;

import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.mesh.internal.Faces;
import dev.secant.mesh.internal.Geometry;
import dev.secant.mesh.internal.MeshArrays;
import dev.secant.mesh.internal.RowOrder;
import dev.secant.mesh.internal.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the nodes, elements and physical groups of a file, and makes a mesh of them. */
final class MshContent {
  /** The heap is checked again after this many entries of physical groups. */
  private static final int MEMBERS_BETWEEN_CHECKS = 1 << 20;

  /** The simplices of one dimension. */
  private static final class Layer {
    final IntStream.Builder corners = IntStream.builder();
    final LongStream.Builder tags = LongStream.builder();
    final IntStream.Builder places = IntStream.builder();
    final Map<Integer, IntStream.Builder> groups = new TreeMap<>();
    int count;
    int quadrilaterals;
    int curved;
  }

  private final MshInput input;
  private final List<Layer> layers = Stream.generate(Layer::new).limit(4).toList();
  private final Map<List<Integer>, String> names = new HashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final LongStream.Builder givenTags = LongStream.builder();
  private final DoubleStream.Builder givenPoints = DoubleStream.builder();
  private long members;

  /** The nodes' tags in ascending order, once they have been read. */
  private long @Nullable [] tags;

  private double[][] coordinates = {};

  MshContent(MshInput input) {
    this.input = input;
  }

  void note(String note) {
    notes.add(note);
  }

  void name(int dimension, int group, String name) {
    names.put(List.of(dimension, Math.abs(group)), name);
  }

  void node(long tag, double x, double y, double z) {
    requireFirstNodes();
    if (!Double.isFinite(x + y + z)) {
      throw input.fault("node " + tag + " has a coordinate that is not finite.");
    }
    givenTags.add(tag);
    givenPoints.add(x).add(y).add(z);
  }

  void endNodes() {
    requireFirstNodes();
    long[] given = givenTags.build().toArray();
    double[] points = givenPoints.build().toArray();
    long[] sorted = given.clone();
    Arrays.sort(sorted);
    tags = sorted;
    coordinates = new double[3][given.length];
    for (int i = 0; i < given.length; i++) {
      if (i > 0 && sorted[i] == sorted[i - 1]) {
        throw input.fault("the section that ends here lists node " + sorted[i] + " twice.");
      }
      int node = find(given[i]);
      for (int axis = 0; axis < 3; axis++) {
        coordinates[axis][node] = points[3 * i + axis];
      }
    }
  }

  void element(long tag, CellType type, long[] nodeTags, int[] groups) {
    int[] nodes = new int[nodeTags.length];
    for (int k = 0; k < nodes.length; k++) {
      nodes[k] = find(nodeTags[k]);
      if (nodes[k] < 0) {
        throw input.fault(
            "element %s has node %s, which is not listed.".formatted(tag, nodeTags[k]));
      }
    }
    Layer layer = layers.get(type.dimension());
    layer.curved += type.nodes() > type.corners() ? 1 : 0;
    if (type.corners() == type.dimension() + 1) {
      add(layer, tag, groups, Arrays.copyOf(nodes, type.corners()));
    } else {
      layer.quadrilaterals++;
      int k = evenness(nodes, 0) >= evenness(nodes, 1) ? 0 : 1;
      if (evenness(nodes, k) < 0) {
        throw input.fault("the edges of element " + tag + " cross; list its corners in order.");
      }
      add(layer, tag, groups, nodes[k], nodes[k + 1], nodes[k + 2]);
      add(layer, tag, groups, nodes[k], nodes[k + 2], nodes[(k + 3) % 4]);
    }
  }

  /**
   * The mesh of the cells of the highest dimension, on the nodes that they use.
   *
   * @param repeats whether a cell is listed again for each physical group, as in version 2.2
   */
  Geometry geometry(boolean repeats) {
    int dimension = layers.get(3).count > 0 ? 3 : 2;
    Layer top = layers.get(dimension);
    if (top.count == 0) {
      throw input.fault(
          "the file has no triangles, quadrilaterals or tetrahedra. Once there are physical groups,"
              + " Gmsh saves only their elements, so put the surface or volume in one too.");
    }
    Topology.reserve(top.count, dimension);
    Faces listed = new Faces(dimension + 1, top.corners.build().toArray());
    int[] numbers = keepCorners(listed.nodes());
    Arrays.setAll(listed.nodes(), at -> numbers[listed.nodes()[at]]);
    int[] firsts =
        repeats
            ? Topology.firstCopies(listed, coordinates[0].length)
            : IntStream.range(0, top.count).toArray();
    int[] kept = IntStream.range(0, top.count).filter(cell -> firsts[cell] == cell).toArray();
    long[] cellTags = top.tags.build().toArray();
    int[] places = top.places.build().toArray();
    Simplices mesh =
        Topology.checked(
            dimension == 2 ? MeshArrays.plane(coordinates) : coordinates,
            listed.filter(cell -> firsts[cell] == cell).nodes(),
            cell -> input.describe(places[kept[cell]]) + "element " + cellTags[kept[cell]]);
    Map<String, int[]> regions = new LinkedHashMap<>();
    groups(dimension)
        .forEach(
            (name, cells) ->
                regions.put(
                    name,
                    Arrays.stream(cells)
                        .map(cell -> Arrays.binarySearch(kept, firsts[cell]))
                        .sorted()
                        .distinct()
                        .toArray()));
    if (top.quadrilaterals > 0) {
      note("Quadrilaterals split into two triangles each: " + top.quadrilaterals + ".");
    }
    if (top.curved > 0) {
      note("Curved cells read by their corners, with straight edges: " + top.curved + ".");
    }
    Map<String, Faces> sides = new LinkedHashMap<>();
    for (int lower = dimension - 1; lower >= 0; lower--) {
      addSides(mesh, lower, numbers, sides);
    }
    return new Geometry(mesh, sides, regions, Map.of(), List.copyOf(notes), null).withBoxSides();
  }

  /** Drops the nodes that are no cell's corner. Returns each node's new number, or -1. */
  private int[] keepCorners(int[] corners) {
    BitSet isCorner = new BitSet();
    Arrays.stream(corners).forEach(isCorner::set);
    int[] used = isCorner.stream().toArray();
    int[] numbers = new int[coordinates[0].length];
    Arrays.fill(numbers, -1);
    IntStream.range(0, used.length).forEach(node -> numbers[used[node]] = node);
    Arrays.setAll(coordinates, axis -> RowOrder.gather(coordinates[axis], used));
    if (used.length < numbers.length) {
      note(
          "Nodes left out, as they are no cell's corner: %s. The others keep their order."
              .formatted(numbers.length - used.length));
    }
    return numbers;
  }

  private void addSides(Simplices mesh, int dimension, int[] numbers, Map<String, Faces> sides) {
    int[] nodes = layers.get(dimension).corners.build().map(node -> numbers[node]).toArray();
    Faces all = new Faces(dimension + 1, nodes);
    int[] owners =
        Topology.owners(
            mesh, new Faces(all.width(), Arrays.stream(nodes).map(n -> Math.max(0, n)).toArray()));
    IntPredicate onCell =
        face -> owners[face] >= 0 && Arrays.stream(all.corners(face)).allMatch(node -> node >= 0);
    groups(dimension)
        .forEach(
            (name, faces) -> {
              Set<List<Integer>> seen = new HashSet<>();
              int[] corners =
                  Arrays.stream(faces)
                      .filter(face -> onCell.test(face) && seen.add(all.key(face)))
                      .flatMap(face -> Arrays.stream(all.corners(face)))
                      .toArray();
              long apart = Arrays.stream(faces).filter(onCell.negate()).count();
              if (apart > 0) {
                note(
                    "Elements of \"%s\" left out, as they lie on no cell: %s."
                        .formatted(name, apart));
              }
              String key =
                  sides.containsKey(name) ? name + (dimension == 0 ? " points" : " curves") : name;
              if (corners.length > 0) {
                sides.put(key, new Faces(all.width(), corners));
              }
            });
  }

  /** The simplices of each physical group, under its name or else its number. */
  private Map<String, int[]> groups(int dimension) {
    Map<String, int[]> groups = new LinkedHashMap<>();
    layers
        .get(dimension)
        .groups
        .forEach(
            (tag, list) ->
                groups.merge(
                    names.getOrDefault(List.of(dimension, tag), tag.toString()),
                    list.build().toArray(),
                    (a, b) -> IntStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray()));
    return groups;
  }

  private void add(Layer layer, long tag, int[] groups, int... corners) {
    for (int corner : corners) {
      layer.corners.add(corner);
    }
    layer.tags.add(tag);
    layer.places.add(input.place());
    for (int group : groups) {
      layer.groups.computeIfAbsent(Math.abs(group), key -> IntStream.builder()).add(layer.count);
      if (++members % MEMBERS_BETWEEN_CHECKS == 0) {
        Heap.reserveBytes("Listing the physical groups", 4.0 * Integer.BYTES * members);
      }
    }
    layer.count++;
  }

  /**
   * How evenly the diagonal from corner k cuts a quadrilateral: the product of the halves' areas
   * over its length to the fourth. It is negative if the diagonal lies outside.
   */
  private double evenness(int[] nodes, int k) {
    double[][] to = new double[4][3];
    for (int corner = 1; corner < 4; corner++) {
      for (int axis = 0; axis < 3; axis++) {
        to[corner][axis] = coordinates[axis][nodes[(k + corner) % 4]] - coordinates[axis][nodes[k]];
      }
    }
    double square = Vectors.dot(to[2], to[2]);
    double areas =
        Vectors.dot(to[1], to[2]) * Vectors.dot(to[2], to[3]) - Vectors.dot(to[1], to[3]) * square;
    return areas / (square * square);
  }

  private int find(long tag) {
    if (tags == null) {
      throw input.fault("there are elements, but no $Nodes before them.");
    }
    boolean inPlace = tag >= 1 && tag <= tags.length && tags[(int) tag - 1] == tag;
    return inPlace ? (int) tag - 1 : Arrays.binarySearch(tags, tag);
  }

  private void requireFirstNodes() {
    if (tags != null) {
      throw input.fault("the file has a second $Nodes section. Save the mesh in one piece.");
    }
  }
}
