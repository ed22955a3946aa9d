package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.support.Types;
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
 * Makes the node of each registration, decorator and closed generic type, and finds nodes by key.
 */
final class Nodes {
  private static final int MAX_TYPE_SIZE = 64;

  final List<Node> all = new ArrayList<>();
  final Map<Key<?>, Node> byKey = new LinkedHashMap<>();

  /** A stack, so that an expanding generic type reaches the limit before it branches out. */
  final Deque<Node> unlinked = new ArrayDeque<>();

  private final Map<Key<?>, List<Declaration>> decorators = new LinkedHashMap<>();
  private final Set<Class<?>> endless = new HashSet<>();
  private final Map<Key<?>, Set<Node>> wentWithout = new HashMap<>();
  private final Catalog catalog;
  private final Faults faults;

  Nodes(Catalog catalog, List<Declaration> decorations, Faults faults) {
    this.catalog = catalog;
    this.faults = faults;
    for (Declaration decorator : decorations) {
      decorators.computeIfAbsent(decorator.key(), key -> new ArrayList<>()).add(decorator);
    }
    for (Declaration declaration : List.copyOf(catalog.services.values())) {
      declare(declaration.key(), declaration);
    }
    for (Declaration decorator : decorations) {
      if (find(decorator.key()) == null && catalog.generics.containsKey(decorator.key())) {
        faults.add(
            "The open generic "
                + decorator.key()
                + " is decorated at "
                + decorator.site()
                + ".\nDecorate each key with its type arguments instead.");
      } else if (need(decorator.key()) == null) {
        faults.add(
            "Nothing is registered for "
                + decorator.key()
                + ", which is decorated at "
                + decorator.site()
                + ".\n"
                + Suggestions.forKey(decorator.key(), byKey.keySet()));
      }
    }
    unlinked.clear();
    for (Node node : all) {
      unlinked.add(node);
    }
  }

  /** The node of a key, which an open generic registration may make now. */
  @Nullable Node find(Key<?> key) {
    Node known = byKey.get(key);
    return known != null ? known : make(key, catalog.find(key));
  }

  /** As {@link #find}, for a key that is needed, and so may be registered on demand. */
  @Nullable Node need(Key<?> key) {
    Node known = byKey.get(key);
    return known != null ? known : make(key, catalog.need(key));
  }

  /** As {@link #find}. If another service comes to need the key, {@code asker} is linked again. */
  @Nullable Node findFor(Node asker, Key<?> key) {
    Node found = find(key);
    if (found == null && !asker.isUnregistered() && catalog.auto.allowing(key) != null) {
      wentWithout.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(asker);
    }
    return found;
  }

  boolean registersOnDemand() {
    return !catalog.auto.packages().isEmpty();
  }

  Node addProduct(Key<?> key, Recipe.Product recipe, Node factory) {
    return add(key, Lifetime.TRANSIENT, new Declaration(key, null, recipe, factory.place()));
  }

  private @Nullable Node make(Key<?> key, @Nullable Declaration generic) {
    if (generic == null) {
      return null;
    }
    for (Node asker : wentWithout.getOrDefault(key, Set.of())) {
      if (!unlinked.contains(asker)) {
        unlinked.add(asker);
      }
    }
    Class<?> family = key.rawType();
    if (Types.size(key.type()) > MAX_TYPE_SIZE && endless.add(family)) {
      faults.add(
          "The generic registration of "
              + Types.name(family)
              + " at "
              + generic.site()
              + " expands without end: it came to need a type of more than "
              + MAX_TYPE_SIZE
              + " names.\n  "
              + key.toString().substring(0, 60)
              + "…\nMake it depend on types no larger than its own, or register the last type in the chain.");
    }
    // A stand-in with no dependencies ends the expansion without a second fault.
    return endless.contains(family)
        ? new Node(key, Lifetime.SINGLETON, new Recipe.Input(), generic.site())
        : declare(key, generic);
  }

  boolean isEndless() {
    return !endless.isEmpty();
  }

  private Node declare(Key<?> key, Declaration declaration) {
    Lifetime lifetime = catalog.lifetime(declaration);
    Node node = add(key, lifetime, declaration);
    if (declaration.recipe() instanceof Recipe.Input) {
      node.input = node;
    } else if (catalog.replacedInputs.contains(key)) {
      // Holds what the caller sets, where nothing reads it.
      node.input = new Node(key, Lifetime.SCOPED, new Recipe.Input(), declaration.site());
    }
    for (Declaration decorator : decorators.getOrDefault(key, List.of())) {
      Node outer = add(key, lifetime, decorator);
      outer.inner = node;
      outer.input = node.input;
      node = outer;
    }
    byKey.put(key, node);
    return node;
  }

  private Node add(Key<?> key, Lifetime lifetime, Declaration declaration) {
    Node node = new Node(key, lifetime, declaration.recipe(), declaration.site());
    node.id = all.size();
    all.add(node);
    unlinked.push(node);
    return node;
  }
}
