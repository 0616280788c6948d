package dev.secant.problem.internal.assembly;

/**
 * Unknowns that are several fields on common nodes, such as the components of a displacement.
 * Algebraic multigrid keeps a node's unknowns together, and takes the translations as its near-null
 * vectors.
 *
 * @param count the number of fields
 * @param fields for each unknown, its field
 * @param nodes for each unknown, its node, numbered from 0 without gaps; fixed variables can leave
 *     a node with fewer unknowns than fields
 */
public record NodalFields(int count, int[] fields, int[] nodes) {
  /** For each field, the vector that is 1 on its unknowns and 0 elsewhere. */
  public double[][] translations() {
    double[][] vectors = new double[count][fields.length];
    for (int i = 0; i < fields.length; i++) {
      vectors[fields[i]][i] = 1;
    }
    return vectors;
  }
}
