package dev.tenon.internal.diagnostics;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.WiringException;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects the errors of one {@code build()}, so that one exception lists all errors. */
public final class ErrorCollector {
  private static final int OTHERS_SHOWN = 5;

  /** Each search for near matches reads every key, so a flood of errors gets few searches. */
  private static final int MAX_SEARCHES = 50;

  /** A place that needs a key which nothing is registered for. */
  public record MissingDependency(Key<?> key, ServiceNode node, DefaultInjectionPoint point) {}

  private final Set<String> errors = new LinkedHashSet<>();
  private final Map<Key<?>, List<MissingDependency>> missing = new LinkedHashMap<>();

  private final List<MissingDependency> skipped = new ArrayList<>(0);

  public ErrorCollector(Set<String> fromRegistration) {
    errors.addAll(fromRegistration);
  }

  public Set<String> errors() {
    return errors;
  }

  public void add(String error) {
    errors.add(error);
  }

  /**
   * Adds an error of one service. That of a class which nobody registered is dropped: it may be
   * meant for a factory.
   */
  public void add(ServiceNode node, String headline, String fix) {
    if (!node.isUnregistered()) {
      add(headline + "\n  " + PathFormatter.describe(node) + "\n" + fix);
    }
  }

  public void add(ServiceNode node, DefaultInjectionPoint point, String headline, String fix) {
    add(node, headline, "  └─ " + point + "\n" + fix);
  }

  /** Adds the error for a key that a builder call names; {@code usage} is such as "decorated". */
  public void addUnknownKey(
      Key<?> key, String usage, RegistrationSource source, Collection<Key<?>> registered) {
    add(
        "Nothing is registered for "
            + key
            + ", which is "
            + usage
            + " at "
            + source
            + ".\n"
            + KeySuggestions.forKey(key, registered));
  }

  /**
   * Records a missing dependency. It is worded at the end, when the path to {@code node} is known.
   */
  public void addMissing(Key<?> key, ServiceNode node, DefaultInjectionPoint point) {
    missing
        .computeIfAbsent(key, unused -> new ArrayList<>())
        .add(new MissingDependency(key, node, point));
  }

  /** Returns the first place that needs each missing key, in the order found. */
  public List<MissingDependency> missing() {
    List<MissingDependency> firsts = new ArrayList<>(missing.size());
    for (List<MissingDependency> places : missing.values()) {
      firsts.add(places.get(0));
    }
    return firsts;
  }

  public boolean lacksADependency(ServiceNode node) {
    return missing.values().stream().flatMap(List::stream).anyMatch(place -> place.node == node);
  }

  /** Records an optional injection that found nothing. */
  public void addSkipped(Key<?> key, ServiceNode node, DefaultInjectionPoint point) {
    if (!node.isUnregistered()) {
      skipped.add(new MissingDependency(key, node, point));
    }
  }

  public List<MissingDependency> skipped() {
    return skipped;
  }

  /** Throws the errors, if there are any. */
  public void report(Collection<Key<?>> registered, RegistrationSet declared) {
    Map<Key<?>, List<MissingDependency>> blamed = new LinkedHashMap<>();
    Set<Key<?>> holdingValues = new HashSet<>();
    for (List<MissingDependency> places : missing.values()) {
      for (MissingDependency place : places) {
        MissingDependency holder = holderOfValue(place, declared.autoPackages.values());
        if (holder != null) {
          holdingValues.add(holder.key);
        }
        MissingDependency shown = holder != null ? holder : place;
        blamed.computeIfAbsent(shown.key, unused -> new ArrayList<>()).add(shown);
      }
    }
    int searches = MAX_SEARCHES;
    for (List<MissingDependency> places : blamed.values()) {
      Key<?> key = places.get(0).key;
      String fix =
          holdingValues.contains(key)
              ? KeySuggestions.forValues(
                  key,
                  places.get(0).node.target() instanceof MethodCallTarget
                      && !declared.valueSuppliers.isEmpty())
              : KeySuggestions.forKey(key, searches-- > 0 ? registered : List.of());
      add(
          describe(places)
              + fix
              + suggestAnnotation(places.get(0), declared.valueSuppliers.keySet()));
    }
    if (!errors.isEmpty()) {
      throw new WiringException(List.copyOf(errors));
    }
  }

  /**
   * If a class that nobody registered takes a number or a text, it is that class whose registration
   * was forgotten. Returns the place that needs the class, or null in any other case.
   */
  private @Nullable MissingDependency holderOfValue(
      MissingDependency place, Collection<RegistrationSource> automatic) {
    ServiceNode holder = place.node;
    ServiceNode dependent = holder.dependent();
    if (dependent == null || !KeySuggestions.isValue(place.key)) {
      return null;
    }
    if (holder.isUnregistered()) {
      return requireNonNull(missing.get(holder.key())).get(0);
    }
    return dependent.edges().stream()
        .filter(edge -> edge.target() == holder && automatic.contains(holder.source()))
        .map(edge -> new MissingDependency(holder.key(), dependent, edge.point()))
        .findFirst()
        .orElse(null);
  }

  /** The parameter of a called method is more often a value whose annotation was forgotten. */
  private static String suggestAnnotation(
      MissingDependency place, Collection<Class<? extends Annotation>> supplied) {
    if (supplied.isEmpty() || !(place.node.target() instanceof MethodCallTarget)) {
      return "";
    }
    return supplied.stream()
        .map(type -> "@" + type.getSimpleName())
        .sorted()
        .collect(
            Collectors.joining(
                ", ",
                "\nIf it is a value and no service, mark the parameter instead, with one of ",
                "."));
  }

  private static String describe(List<MissingDependency> places) {
    MissingDependency first = places.get(0);
    StringBuilder text = new StringBuilder("Nothing is registered for " + first.key + ".\n  ");
    text.append(PathFormatter.arrows(PathFormatter.fromRoot(first.node)))
        .append(" → ")
        .append(first.key);
    text.append("\n  ")
        .append(PathFormatter.describe(first.node))
        .append("\n  └─ ")
        .append(first.point)
        .append('\n');
    List<String> others =
        places.stream()
            .map(MissingDependency::node)
            .distinct()
            .skip(1)
            .map(ServiceNode::toString)
            .toList();
    if (!others.isEmpty()) {
      text.append("  Also needed by ")
          .append(String.join(", ", others.subList(0, Math.min(others.size(), OTHERS_SHOWN))));
      text.append(
          others.size() > OTHERS_SHOWN
              ? " and " + (others.size() - OTHERS_SHOWN) + " more.\n"
              : ".\n");
    }
    return text.toString();
  }
}
