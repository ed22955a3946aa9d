package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.LifetimeAnnotations;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Creates the node of each registration, decorator and closed generic type, and finds nodes by key.
 */
public final class NodeTable {
  private static final int MAX_TYPE_SIZE = 64;

  public final List<ServiceNode> all = new ArrayList<>();
  public final Map<Key<?>, ServiceNode> byKey = new LinkedHashMap<>();

  /** A stack, so that an expanding generic type reaches the limit before it branches out. */
  public final Deque<ServiceNode> unlinked = new ArrayDeque<>();

  private final Map<Key<?>, List<Declaration>> decorators = new LinkedHashMap<>();
  private final Set<Class<?>> expandingTypes = new HashSet<>();
  private final Map<Key<?>, Set<ServiceNode>> optionalDependents = new HashMap<>();

  /** For each class that is constructed once in its lifetime, the nodes that do so. */
  private final Map<Class<?>, List<ServiceNode>> cachedObjects = new HashMap<>();

  private final EffectiveRegistrations registrations;
  private final ErrorCollector errors;
  private @Nullable DependencyGraph finished;

  public NodeTable(
      EffectiveRegistrations registrations, List<Declaration> decorations, ErrorCollector errors) {
    this.registrations = registrations;
    this.errors = errors;
    for (Declaration decorator : decorations) {
      decorators.computeIfAbsent(decorator.key(), key -> new ArrayList<>()).add(decorator);
    }
    for (Declaration declaration : List.copyOf(registrations.services.values())) {
      declare(declaration.key(), declaration);
    }
    for (Declaration decorator : decorations) {
      if (find(decorator.key()) == null && registrations.generics.containsKey(decorator.key())) {
        errors.add(
            "The open generic "
                + decorator.key()
                + " is decorated at "
                + decorator.source()
                + ".\nDecorate each key with its type arguments instead.");
      } else if (find(decorator.key()) == null
          && registrations.autoRegister.sourceAllowing(decorator.key()) == null) {
        errors.addUnknownKey(decorator.key(), "decorated", decorator.source(), byKey.keySet());
      }
    }
    unlinked.clear();
    for (ServiceNode node : all) {
      unlinked.add(node);
    }
  }

  /** Returns a table with the services of a finished graph, to which none is added. */
  static NodeTable of(DependencyGraph graph, ErrorCollector errors) {
    EffectiveRegistrations none = new EffectiveRegistrations(new RegistrationSet(), errors);
    NodeTable table = new NodeTable(none, List.of(), errors);
    table.byKey.putAll(graph.byKey());
    table.finished = graph;
    return table;
  }

  /** In a finished graph, returns the list or map that serves a key without a node; else null. */
  @Nullable ServiceNode findSourceOfView(Key<?> key) {
    return finished == null ? null : byKey.get(finished.sourceOfView(key));
  }

  /** Returns the overrides and decorators of classes that {@code autoRegister} has not added. */
  List<Declaration> unusedDeclarations() {
    List<Declaration> unused = new ArrayList<>(registrations.unusedOverrides.values());
    for (List<Declaration> ofOneKey : decorators.values()) {
      Key<?> key = ofOneKey.get(0).key();
      if (!byKey.containsKey(key) && registrations.autoRegister.sourceAllowing(key) != null) {
        unused.add(ofOneKey.get(0));
      }
    }
    return unused;
  }

  /** The node of a key, which an open generic registration may make now. */
  @Nullable ServiceNode find(Key<?> key) {
    ServiceNode known = byKey.get(key);
    return known != null ? known : createOnDemand(key, registrations.find(key));
  }

  /** As {@link #find}, for a key that is needed, and so may be registered on demand. */
  public @Nullable ServiceNode findOrAutoRegister(Key<?> key) {
    ServiceNode known = byKey.get(key);
    return known != null ? known : createOnDemand(key, registrations.findOrAutoRegister(key));
  }

  /** As {@link #find}. If another service comes to need the key, {@code asker} is linked again. */
  @Nullable ServiceNode findOptional(ServiceNode asker, Key<?> key) {
    ServiceNode found = find(key);
    if (found == null
        && !asker.isUnregistered()
        && registrations.autoRegister.sourceAllowing(key) != null) {
      optionalDependents.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(asker);
    }
    return found;
  }

  boolean registersOnDemand() {
    return !registrations.autoRegister.packages().isEmpty();
  }

  /** Adds a node that no key leads to. */
  ServiceNode addUnnamed(
      Key<?> key, Lifetime lifetime, BindingTarget target, RegistrationSource source) {
    return add(
        ServiceNode.of(all.size(), key, lifetime, new Declaration(key, null, target, source)));
  }

  private @Nullable ServiceNode createOnDemand(Key<?> key, @Nullable Declaration generic) {
    if (generic == null) {
      return null;
    }
    for (ServiceNode asker : optionalDependents.getOrDefault(key, Set.of())) {
      if (!unlinked.contains(asker)) {
        unlinked.add(asker);
      }
    }
    Class<?> family = key.rawType();
    if (Types.size(key.type()) > MAX_TYPE_SIZE && expandingTypes.add(family)) {
      errors.add(
          "The generic registration of "
              + Types.name(family)
              + " at "
              + generic.source()
              + " expands without end: it came to need a type of more than "
              + MAX_TYPE_SIZE
              + " names.\n  "
              + key.toString().substring(0, 60)
              + "…\nMake it depend on types no larger than its own, or register the last type in the chain.");
    }
    // A stand-in with no dependencies ends the expansion without a second error.
    if (expandingTypes.contains(family)) {
      return add(
          ServiceNode.of(
              all.size(),
              key,
              Lifetime.SINGLETON,
              new Declaration(key, null, new ScopeInputTarget(), generic.source())));
    }
    return declare(key, generic);
  }

  private ServiceNode declare(Key<?> key, Declaration written) {
    Lifetime lifetime = registrations.lifetime(written);
    ServiceNode twin = findTwin(key, lifetime, written.target());
    Declaration declaration =
        twin == null
            ? written
            : new Declaration(
                key,
                lifetime,
                new AliasTarget(twin.key(), /* undecorated= */ true),
                written.source());
    ServiceNode node =
        add(
            registrations.replacedInputs.contains(key)
                ? ServiceNode.replacingInput(all.size(), key, lifetime, declaration)
                : ServiceNode.of(all.size(), key, lifetime, declaration));
    if (lifetime != Lifetime.TRANSIENT && node.target() instanceof ConstructorTarget construct) {
      cachedObjects.putIfAbsent(construct.implementation(), new ArrayList<>(1));
      requireNonNull(cachedObjects.get(construct.implementation())).add(node);
    }
    for (Declaration decorator : decorators.getOrDefault(key, List.of())) {
      node = add(ServiceNode.decorating(all.size(), node, decorator));
    }
    byKey.put(key, node);
    return node;
  }

  /**
   * A class that is marked with a lifetime has one object in it. Returns the node that creates that
   * object under another key, or null.
   */
  private @Nullable ServiceNode findTwin(Key<?> key, Lifetime lifetime, BindingTarget target) {
    if (!(target instanceof ConstructorTarget construct)) {
      return null;
    }
    Class<?> type = construct.implementation();
    List<ServiceNode> others = cachedObjects.get(type);
    if (others == null || LifetimeAnnotations.among(type.getAnnotations()) != lifetime) {
      return null;
    }
    Type exact = TypeHierarchy.specialize(type, key.type());
    for (ServiceNode other : others) {
      if (other.lifetime() == lifetime
          && exact != null
          && exact.equals(TypeHierarchy.specialize(type, other.key().type()))) {
        return other;
      }
    }
    return null;
  }

  private ServiceNode add(ServiceNode node) {
    all.add(node);
    unlinked.push(node);
    return node;
  }
}
