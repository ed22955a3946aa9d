package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Registration;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.CollectionTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.settings.SettingsLoader;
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

/**
 * Holds the registrations that count, after collections are gathered and overrides and hooks
 * applied.
 */
public final class EffectiveRegistrations {
  final Map<Key<?>, Declaration> services;
  public final Map<Key<?>, Declaration> generics;

  /** Scope inputs that were replaced. Their callers still set them. */
  final Set<Key<?>> replacedInputs = new HashSet<>();

  private final Map<Key<?>, Lifetime> derivedLifetimes = new HashMap<>();

  /** Overrides of classes that {@code autoRegister} may add, and that nothing has needed so far. */
  final Map<Key<?>, Declaration> unusedOverrides = new LinkedHashMap<>();

  private final ErrorCollector errors;
  private final List<Consumer<Registration>> hooks;
  final AutoRegisterPolicy autoRegister;

  /** The lists and maps that have contributions. */
  public final Set<Key<?>> collections = new HashSet<>();

  public EffectiveRegistrations(RegistrationSet registry, ErrorCollector errors) {
    this.errors = errors;
    this.autoRegister = new AutoRegisterPolicy(registry.autoPackages);
    this.hooks = new ArrayList<>();
    this.services = new LinkedHashMap<>(registry.services);
    this.generics = new LinkedHashMap<>(registry.generics);
    for (Declaration collection : registry.collections().values()) {
      collections.add(collection.key());
      Declaration whole = services.put(collection.key(), collection);
      if (whole != null) {
        errors.add(
            collection.key()
                + " is registered whole at "
                + whole.source()
                + ", and has contributions from "
                + collection.source()
                + ".\nKeep one of the two, or replace the whole with override.");
      }
    }
    List<Declaration> ofGenerics = new ArrayList<>(registry.genericOverrides.values());
    List<Declaration> ofServices = new ArrayList<>();
    for (Declaration override : registry.overrides.values()) {
      Key<?> key = override.key();
      if (generics.containsKey(key) && !services.containsKey(key)) {
        ofGenerics.add(override);
      } else if (find(key) == null && autoRegister.sourceAllowing(key) != null) {
        unusedOverrides.put(key, override);
      } else {
        ofServices.add(override);
      }
    }
    for (Declaration override : registry.overrides.values()) {
      if (override.target() instanceof CollectionTarget) {
        collections.add(override.key());
      }
    }
    override(ofGenerics, generics);
    override(ofServices, services);
    for (Consumer<Registration> hook : registry.hooks) {
      // From here on it also sees what is registered on demand.
      hooks.add(hook);
      applyHook(hook, generics);
      applyHook(hook, services);
    }
    derivedLifetimes.clear();
  }

  private void override(Collection<Declaration> overrides, Map<Key<?>, Declaration> originals) {
    // Lifetimes first: an alias keeps its target's, whichever of the two is overridden first.
    List<Declaration> replacements = new ArrayList<>();
    for (Declaration override : overrides) {
      Declaration original =
          originals == services ? find(override.key()) : originals.get(override.key());
      if (original == null) {
        errors.addUnknownKey(override.key(), "overridden", override.source(), originals.keySet());
      } else if (override.target() instanceof ScopeInputTarget
          && lifetime(original) != Lifetime.SCOPED) {
        errors.add(
            override.key()
                + " is overridden with a scope input at "
                + override.source()
                + ", but is not scoped.\nAn override keeps the lifetime: use an instance or a factory.");
      } else {
        replacements.add(
            new Declaration(
                override.key(), lifetime(original), override.target(), override.source()));
      }
    }
    for (Declaration replacement : replacements) {
      replace(originals, replacement);
    }
  }

  private void applyHook(Consumer<Registration> hook, Map<Key<?>, Declaration> declarations) {
    for (Declaration declaration : List.copyOf(declarations.values())) {
      replace(declarations, afterHook(hook, declaration));
    }
  }

  private Declaration afterHook(Consumer<Registration> hook, Declaration declaration) {
    MutableRegistration pending =
        new MutableRegistration(declaration, lifetime(declaration), errors);
    hook.accept(pending);
    return pending.declaration;
  }

  private void replace(Map<Key<?>, Declaration> declarations, Declaration replacement) {
    Declaration original = declarations.put(replacement.key(), replacement);
    if (original != null
        && original.target() instanceof ScopeInputTarget
        && !(replacement.target() instanceof ScopeInputTarget)) {
      replacedInputs.add(original.key());
    }
  }

  /** The registration of this key, the open generic one that covers it, or a collection's view. */
  @Nullable Declaration find(Key<?> key) {
    Declaration exact = services.get(key);
    if (exact != null || !(key.type() instanceof ParameterizedType)) {
      return exact;
    }
    Declaration generic = key.isQualified() ? null : generics.get(Key.of(key.rawType()));
    return generic != null ? generic : view(key);
  }

  private @Nullable Declaration view(Key<?> key) {
    Key<?> source = CollectionViews.source(key);
    Declaration collection = collections.contains(source) ? services.get(source) : null;
    if (source == null || collection == null) {
      return null;
    }
    BindingTarget target =
        key.rawType() == Set.class
            ? new FactoryTarget(Factory.of(source, list -> CollectionViews.of(key, list)))
            : new AliasTarget(source);
    return new Declaration(key, lifetime(collection), target, collection.source());
  }

  /** As {@link #find}, but registers the key's class if {@code autoRegister} allows that. */
  @Nullable Declaration findOrAutoRegister(Key<?> key) {
    Declaration known = find(key);
    RegistrationSource source = known == null ? autoRegister.sourceAllowing(key) : null;
    if (source == null) {
      return known;
    }
    Declaration declaration = new AnnotatedRegistrations(errors.errors(), source).declare(key);
    if (declaration.target() instanceof ConstructorTarget construct
        && construct.implementation() != key.rawType()
        && key.rawType().isAssignableFrom(construct.implementation())
        && findOrAutoRegister(Key.of(construct.implementation())) != null) {
      // As in Guice, @ImplementedBy shares the objects of the class that it names.
      declaration =
          new Declaration(key, null, new AliasTarget(Key.of(construct.implementation())), source);
    }
    services.put(key, declaration);
    Declaration override = unusedOverrides.remove(key);
    if (override != null) {
      override(List.of(override), services);
    }
    for (Consumer<Registration> hook : hooks) {
      services.put(key, afterHook(hook, requireNonNull(services.get(key))));
    }
    return services.get(key);
  }

  Lifetime lifetime(Declaration declaration) {
    return lifetime(declaration, 0);
  }

  private Lifetime lifetime(Declaration declaration, int depth) {
    if (declaration.lifetime() != null) {
      return declaration.lifetime();
    }
    // The stand-in ends a cycle or an endless chain, which the checks go on to report.
    Lifetime known = derivedLifetimes.putIfAbsent(declaration.key(), Lifetime.SINGLETON);
    if (known != null || depth > DependencyGraph.MAX_DEPTH) {
      return known != null ? known : Lifetime.SINGLETON;
    }
    Lifetime lifetime = Lifetime.SINGLETON;
    BindingTarget recipe = declaration.target();
    for (Key<?> part :
        recipe instanceof AliasTarget alias
            ? List.<Key<?>>of(alias.key())
            : ((CollectionTarget) recipe).elements()) {
      Declaration target = findOrAutoRegister(part);
      Lifetime ofPart = target == null ? Lifetime.SINGLETON : lifetime(target, depth + 1);
      if (ofPart != Lifetime.SINGLETON) {
        lifetime = recipe instanceof AliasTarget ? ofPart : Lifetime.TRANSIENT;
      }
    }
    derivedLifetimes.put(declaration.key(), lifetime);
    return lifetime;
  }

  /** Reads each record of settings that was not overridden, and registers it as an instance. */
  public void loadSettings(SettingsLoader loader) {
    for (Map.Entry<Key<?>, Declaration> service : services.entrySet()) {
      service.setValue(loader.load(service.getValue()));
    }
  }
}
