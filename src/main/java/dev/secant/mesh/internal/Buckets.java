package dev.secant.mesh.internal;

/**
 * Items grouped by a key, by counting sort. Those with key k are {@code items[starts[k]]} up to
 * {@code items[starts[k + 1]]}, in ascending order.
 */
@SuppressWarnings("ArrayRecordComponent")
record Buckets(int[] starts, int[] items) {
  /** Item i has the key {@code keys[i]}, which is below {@code count}. */
  static Buckets of(int[] keys, int count) {
    int[] starts = new int[count + 1];
    for (int key : keys) {
      starts[key + 1]++;
    }
    for (int key = 0; key < count; key++) {
      starts[key + 1] += starts[key];
    }
    int[] next = starts.clone();
    int[] items = new int[keys.length];
    for (int item = 0; item < keys.length; item++) {
      items[next[keys[item]]++] = item;
    }
    return new Buckets(starts, items);
  }
}
