package dev.secant.formula.internal.terms;

import dev.secant.formula.internal.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The layers of a function while it is expanded. A layer is closed after those that it reads. */
final class Layers {
  /** Beyond this many groups of a single use, a layer groups such terms by their shape. */
  private static final int MOST_SINGLE_USES = 16;

  private final List<Layer> closed = new ArrayList<>();
  private int next;

  Layers(int variables) {
    next = variables;
  }

  /** A layer that still takes terms. */
  static final class Open {
    private final List<TermGroup> groups = new ArrayList<>();
    private final Shapes shapes = new Shapes();
    private final double[] constants;
    private int singleUses;

    Open(int outputs) {
      constants = new double[outputs];
    }

    void addConstants(double[] values, int[] outputs) {
      for (int t = 0; t < outputs.length; t++) {
        constants[outputs[t]] += Tabulation.at(values, t);
      }
    }

    void add(TermGroup group) {
      if (group.count() > 1 || singleUses++ < MOST_SINGLE_USES) {
        groups.add(group);
        return;
      }
      Map<String, Double> data = new HashMap<>();
      group.data().forEach((name, values) -> data.put(name, values[0]));
      NumberedGraph graph = new NumberedGraph(group.variables().size(), 0);
      int term = graph.addAll(List.of(Node.of(group.formula())), group.variables(), data)[0];
      if (graph.isNumber(term)) {
        groups.add(group);
        return;
      }
      int[] indices = Arrays.copyOf(group.indices(), graph.size());
      Arrays.fill(indices, graph.variables(), indices.length, -1);
      shapes.add(group.outputs()[0], 1, graph, term, indices, new int[graph.size()]);
    }
  }

  /** Appends a layer, and returns the index of its first output as an intermediate. */
  int close(Open layer) {
    layer.groups.addAll(layer.shapes.groups());
    closed.add(new Layer(layer.groups, layer.constants));
    int first = next;
    next += layer.constants.length;
    return first;
  }

  List<Layer> all() {
    return closed;
  }
}
