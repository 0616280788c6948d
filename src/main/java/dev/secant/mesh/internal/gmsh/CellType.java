package dev.secant.mesh.internal.gmsh;

/** A type of element in an MSH file. Its corners come first among its nodes. */
record CellType(int dimension, int corners, int nodes) {
  /** The type with a number of Gmsh's manual. Those of orders 1 to 5 are known. */
  static CellType of(int number, MshInput input) {
    return switch (number) {
      case 15 -> new CellType(0, 1, 1);
      case 1 -> new CellType(1, 2, 2);
      case 8 -> new CellType(1, 2, 3);
      case 26, 27, 28 -> new CellType(1, 2, number - 22);
      case 2 -> new CellType(2, 3, 3);
      case 9 -> new CellType(2, 3, 6);
      case 20, 21 -> new CellType(2, 3, number - 11);
      case 22 -> new CellType(2, 3, 12);
      case 23, 24 -> new CellType(2, 3, 15);
      case 25 -> new CellType(2, 3, 21);
      case 3 -> new CellType(2, 4, 4);
      case 10 -> new CellType(2, 4, 9);
      case 16 -> new CellType(2, 4, 8);
      case 36, 37, 38 -> new CellType(2, 4, (number - 32) * (number - 32));
      case 39, 40, 41 -> new CellType(2, 4, 4 * (number - 36));
      case 4 -> new CellType(3, 4, 4);
      case 11 -> new CellType(3, 4, 10);
      case 29 -> new CellType(3, 4, 20);
      case 30 -> new CellType(3, 4, 35);
      case 31 -> new CellType(3, 4, 56);
      case 5, 12, 17, 92, 93 -> throw refusal("hexahedra", input);
      case 6, 13, 18, 90, 91 -> throw refusal("prisms", input);
      case 7, 14, 19, 118, 119 -> throw refusal("pyramids", input);
      default -> throw refusal("elements of type " + number, input);
    };
  }

  private static IllegalArgumentException refusal(String cells, MshInput input) {
    return input.fault(
        cells + " are not supported. Mesh with triangles, quadrilaterals or tetrahedra.");
  }
}
