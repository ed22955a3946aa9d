package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Registration;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.registration.Registry;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The registrations that count, after collections are gathered and overrides and hooks applied. */
final class Catalog {
  final Map<Key<?>, Declaration> services;
  final Map<Key<?>, Declaration> generics;

  /** Scope inputs that were replaced. Their callers still set them. */
  final Set<Key<?>> replacedInputs = new HashSet<>();

  private final Map<Key<?>, Lifetime> derived = new HashMap<>();
  private final Faults faults;

  Catalog(Registry registry, Faults faults) {
    this.faults = faults;
    this.services = new LinkedHashMap<>(registry.services);
    this.generics = new LinkedHashMap<>(registry.generics);
    for (Declaration collection : registry.collections().values()) {
      Declaration whole = services.put(collection.key(), collection);
      if (whole != null) {
        faults.add(
            collection.key()
                + " is registered whole at "
                + whole.site()
                + ", and has contributions from "
                + collection.site()
                + ".\nKeep one of the two, or replace the whole with override.");
      }
    }
    List<Declaration> ofGenerics = new ArrayList<>(registry.genericOverrides.values());
    List<Declaration> ofServices = new ArrayList<>();
    for (Declaration override : registry.overrides.values()) {
      (generics.containsKey(override.key()) && !services.containsKey(override.key())
              ? ofGenerics
              : ofServices)
          .add(override);
    }
    override(ofGenerics, generics);
    override(ofServices, services);
    for (Consumer<Registration> hook : registry.hooks) {
      inspect(hook, generics);
      inspect(hook, services);
    }
    derived.clear();
  }

  private void override(Collection<Declaration> overrides, Map<Key<?>, Declaration> originals) {
    // Lifetimes first: an alias keeps its target's, whichever of the two is overridden first.
    List<Declaration> replacements = new ArrayList<>();
    for (Declaration override : overrides) {
      Declaration original =
          originals == services ? find(override.key()) : originals.get(override.key());
      if (original == null) {
        faults.add(
            "Nothing is registered for "
                + override.key()
                + ", which is overridden at "
                + override.site()
                + ".\n"
                + Suggestions.forKey(override.key(), originals.keySet()));
      } else if (override.recipe() instanceof Recipe.Input
          && lifetime(original) != Lifetime.SCOPED) {
        faults.add(
            override.key()
                + " is overridden with a scope input at "
                + override.site()
                + ", but is not scoped.\nAn override keeps the lifetime: use an instance or a factory.");
      } else {
        replacements.add(
            new Declaration(
                override.key(), lifetime(original), override.recipe(), override.site()));
      }
    }
    for (Declaration replacement : replacements) {
      replace(originals, replacement);
    }
  }

  private void inspect(Consumer<Registration> hook, Map<Key<?>, Declaration> declarations) {
    for (Declaration declaration : List.copyOf(declarations.values())) {
      Draft draft = new Draft(declaration, lifetime(declaration), faults);
      hook.accept(draft);
      replace(declarations, draft.declaration);
    }
  }

  private void replace(Map<Key<?>, Declaration> declarations, Declaration replacement) {
    Declaration original = declarations.put(replacement.key(), replacement);
    if (original != null
        && original.recipe() instanceof Recipe.Input
        && !(replacement.recipe() instanceof Recipe.Input)) {
      replacedInputs.add(original.key());
    }
  }

  /** The registration of this key, or the open generic one that covers it. */
  @Nullable Declaration find(Key<?> key) {
    Declaration exact = services.get(key);
    if (exact != null || key.isQualified() || !(key.type() instanceof ParameterizedType)) {
      return exact;
    }
    return generics.get(Key.of(key.rawType()));
  }

  Lifetime lifetime(Declaration declaration) {
    return lifetime(declaration, 0);
  }

  private Lifetime lifetime(Declaration declaration, int depth) {
    if (declaration.lifetime() != null) {
      return declaration.lifetime();
    }
    // The stand-in ends a cycle or an endless chain, which the checks go on to report.
    Lifetime known = derived.putIfAbsent(declaration.key(), Lifetime.SINGLETON);
    if (known != null || depth > Checks.MAX_DEPTH) {
      return known != null ? known : Lifetime.SINGLETON;
    }
    Lifetime lifetime = Lifetime.SINGLETON;
    Recipe recipe = declaration.recipe();
    for (Key<?> part :
        recipe instanceof Recipe.Alias alias
            ? List.<Key<?>>of(alias.target())
            : ((Recipe.Gather) recipe).elements()) {
      Declaration target = find(part);
      Lifetime ofPart = target == null ? Lifetime.SINGLETON : lifetime(target, depth + 1);
      if (ofPart != Lifetime.SINGLETON) {
        lifetime = recipe instanceof Recipe.Alias ? ofPart : Lifetime.TRANSIENT;
      }
    }
    derived.put(declaration.key(), lifetime);
    return lifetime;
  }
}
