package dev.tenon.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The bindings of plain classes, in an open-addressed table that is filled at build and then only
 * read.
 */
final class ClassBindingTable {
  private ClassBindingTable() {}

  /**
   * An empty table: classes at even indexes, each with its binding behind it, at most a quarter
   * full.
   */
  static Object[] sized(int entries) {
    return new Object[Integer.highestOneBit(Math.max(entries, 1)) * 16];
  }

  static void put(Object[] table, Class<?> type, Binding binding) {
    int index = (type.hashCode() << 1) & (table.length - 1);
    while (table[index] != null) {
      index = (index + 2) & (table.length - 1);
    }
    table[index] = type;
    table[index + 1] = binding;
  }

  static @Nullable Binding get(Object[] table, Class<?> type) {
    int mask = table.length - 1;
    int index = type.hashCode() << 1;
    // The first probe stands apart so that the JIT compiles no loop until a collision is seen.
    return table[index & mask] == type
        ? (Binding) table[(index + 1) & mask]
        : probe(table, type, index);
  }

  private static @Nullable Binding probe(Object[] table, Class<?> type, int start) {
    int mask = table.length - 1;
    for (int index = start; table[index & mask] != null; index += 2) {
      if (table[index & mask] == type) {
        return (Binding) table[(index + 1) & mask];
      }
    }
    return null;
  }
}
