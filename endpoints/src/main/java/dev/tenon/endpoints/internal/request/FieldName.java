package dev.tenon.endpoints.internal.request;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The name of a query parameter or a form field. A list also answers to {@code name[]} and {@code
 * name[0]}.
 */
public record FieldName(String name, boolean isList) {
  private static final int OTHER = -2;
  private static final int UNORDERED = -1;
  private static final int MAX_INDEX_DIGITS = 9;

  List<String> valuesIn(Map<String, List<String>> fields) {
    if (!isList) {
      return fields.getOrDefault(name, List.of());
    }
    return select(fields.entrySet(), Map.Entry::getKey).stream()
        .flatMap(field -> field.getValue().stream())
        .toList();
  }

  /**
   * Returns the fields that have this name: first those without an index as they came, then the
   * others by index.
   */
  <T> List<T> select(Collection<T> fields, Function<T, @Nullable String> nameOf) {
    return fields.stream()
        .filter(field -> position(nameOf.apply(field)) != OTHER)
        .sorted(Comparator.comparingInt(field -> position(nameOf.apply(field))))
        .toList();
  }

  private int position(@Nullable String sent) {
    if (name.equals(sent)) {
      return UNORDERED;
    }
    if (!isList
        || sent == null
        || !sent.startsWith(name)
        || !sent.startsWith("[", name.length())
        || !sent.endsWith("]")) {
      return OTHER;
    }
    String index = sent.substring(name.length() + 1, sent.length() - 1);
    if (index.isEmpty()) {
      return UNORDERED;
    }
    return index.length() <= MAX_INDEX_DIGITS
            && index.chars().allMatch(digit -> digit >= '0' && digit <= '9')
        ? Integer.parseInt(index)
        : OTHER;
  }
}
