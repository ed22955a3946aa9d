package dev.tenon.internal.diagnostics;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says how to fix a missing registration, from the keys that look like it. */
public final class KeySuggestions {
  private static final int SHOWN = 3;
  private static final int UNLIKE = Integer.MAX_VALUE;

  /** By name, since the core has none of these on its path, or may lack {@code java.sql}. */
  private static final Map<String, String> PROVIDED_BY_MODULES =
      Map.of(
          "java.sql.Connection",
              "For a transaction in each scope, install tenon-persistence's JdbcModule.",
          "jakarta.persistence.EntityManager",
              "For a transaction in each scope, install tenon-persistence's JpaModule.",
          "dev.tenon.servlet.BackgroundTasks", "Install a ServletModule, which provides it.",
          "jakarta.servlet.http.HttpServletRequest", "Install a ServletModule, which provides it.",
          "jakarta.servlet.http.HttpServletResponse", "Install a ServletModule, which provides it.",
          "jakarta.servlet.http.HttpSession",
              "Take the HttpServletRequest, and call getSession().");

  private KeySuggestions() {}

  public static String forKey(Key<?> wanted, Collection<Key<?>> registered) {
    String fix = fromSimilarKeys(wanted, registered);
    Key<?> collection = CollectionViews.source(wanted);
    if (collection != null) {
      return fix
          + "\nTo fill it from other services, use "
          + (collection.rawType() == Map.class ? "addToMap or addMapEntry" : "addToList")
          + ". If there may be none, declare it with addCollection, or inject Optional<"
          + Types.name(wanted.type())
          + ">.";
    }
    return AutoRegisterPolicy.isCandidate(wanted)
        ? fix
            + "\nautoRegister("
            + QualifierValue.quote(wanted.rawType().getPackageName())
            + ") registers such a class when another service needs it."
        : fix;
  }

  /** Whether it is a number, a text or the like, or a list of those, which is seldom a service. */
  static boolean isValue(Key<?> key) {
    Key<?> collection = CollectionViews.source(key);
    Type element = collection == null ? null : Types.unwrap(collection.type(), List.class);
    Class<?> type = element != null ? Types.raw(element) : key.rawType();
    return !key.isQualified() && (type.isEnum() || TextParser.of(type) != null);
  }

  /** Returns the fix for a missing class that takes such values. */
  static String forValues(Key<?> wanted, boolean mayBeSupplied) {
    String problem = wanted + " takes plain values, which cannot be injected.";
    return mayBeSupplied
        ? problem
        : problem
            + " Register it with "
            + (wanted.rawType().isRecord() ? "addSettings if it holds settings, with " : "")
            + "addScopeInput if each scope is given one, or else with addInstance or a Factory.";
  }

  private static String fromSimilarKeys(Key<?> wanted, Collection<Key<?>> registered) {
    if (wanted.equals(Key.of(Container.class))) {
      return "It can be injected, but not looked up.";
    }
    String module = PROVIDED_BY_MODULES.get(wanted.rawType().getName());
    if (module != null
        && registered.stream().noneMatch(key -> wanted.rawType().isAssignableFrom(key.rawType()))) {
      return module;
    }
    Map<Integer, List<Key<?>>> ranked = new TreeMap<>();
    for (Key<?> key : registered) {
      int distance = distance(wanted, key);
      if (distance != UNLIKE) {
        ranked.computeIfAbsent(distance, unused -> new ArrayList<>()).add(key);
      }
    }
    if (ranked.isEmpty()) {
      return "Register it with addSingleton, addScoped or addTransient, or with a @Provides method.";
    }
    List<Key<?>> nearest = ranked.values().iterator().next();
    Key<?> best = nearest.get(0);
    if (best.toString().equals(wanted.toString())) {
      return "Did you mean "
          + best
          + " of "
          + best.rawType().getName()
          + "? A class or qualifier of the same name comes from another package or class loader.";
    }
    String question =
        nearest.stream()
            .limit(SHOWN)
            .map(Key::toString)
            .collect(Collectors.joining(" or ", "Did you mean ", "?"));
    return isSubtype(best, wanted)
        ? question
            + " Connect the two with alias("
            + Types.name(wanted.rawType())
            + ".class, "
            + Types.name(best.rawType())
            + ".class)."
        : question;
  }

  private static boolean isSubtype(Key<?> key, Key<?> of) {
    return of.rawType() != Object.class
        && of.rawType() != key.rawType()
        && of.rawType().isAssignableFrom(key.rawType());
  }

  private static int distance(Key<?> wanted, Key<?> key) {
    if (key.rawType() == wanted.rawType()) {
      return editDistance(wanted.toString(), key.toString());
    }
    if (isSubtype(key, wanted)) {
      return 1_000;
    }
    if (isSubtype(wanted, key)) {
      return 1_500;
    }
    String name = wanted.toString();
    String other = key.toString();
    int allowed = Math.min(2, name.length() / 5);
    if (Math.abs(name.length() - other.length()) > allowed) {
      return UNLIKE;
    }
    int edits = editDistance(name, other);
    if (edits == 0) {
      return 0;
    }
    return edits <= allowed ? 2_000 + edits : UNLIKE;
  }

  /** The Levenshtein distance. */
  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
