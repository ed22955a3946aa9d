package dev.tenon.internal.settings;

import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the parser for a setting's type: a single value, or a list or set with commas between. */
final class SettingParsers {
  private SettingParsers() {}

  /** Returns null for a type that no setting can have. */
  static @Nullable TextParser of(Type type) {
    Type ofSet = Types.unwrap(type, Set.class);
    Type element = ofSet != null ? ofSet : Types.unwrap(type, List.class);
    TextParser single = single(Types.raw(element != null ? element : type));
    if (single == null || element == null) {
      return single;
    }
    return new TextParser(
        text -> {
          List<?> items =
              Arrays.stream(text.split(",", -1))
                  .map(String::strip)
                  .filter(item -> !item.isEmpty())
                  .map(single.parse())
                  .toList();
          return ofSet == null ? items : Collections.unmodifiableSet(new LinkedHashSet<>(items));
        },
        single.code(),
        "a list with commas, each item " + single.expectation());
  }

  private static @Nullable TextParser single(Class<?> type) {
    if (!type.isEnum()) {
      return TextParser.of(type);
    }
    Map<String, Object> constants = new LinkedHashMap<>();
    for (Object constant : type.getEnumConstants()) {
      constants.put(((Enum<?>) constant).name(), constant);
    }
    return TextParser.ofEnum(constants);
  }
}
