package dev.tenon.internal.registration;

import dev.tenon.ActivationListener;
import dev.tenon.CreationListener;
import dev.tenon.Key;
import dev.tenon.Registration;
import dev.tenon.ServiceGraph;
import dev.tenon.ValueSupplier;
import dev.tenon.internal.registration.BindingTarget.CollectionTarget;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.BuilderExtension;
import dev.tenon.internal.support.ForeignAnnotations;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds everything that a builder was told. A container keeps a copy, which nothing changes. */
public final class RegistrationSet {
  public final Map<Key<?>, Declaration> services = new LinkedHashMap<>();
  public final Map<Key<?>, Declaration> overrides = new LinkedHashMap<>();
  public final Map<Key<?>, Declaration> generics = new LinkedHashMap<>();
  public final Map<Key<?>, Declaration> genericOverrides = new LinkedHashMap<>();
  public final List<CollectionContribution> contributions = new ArrayList<>();
  public final List<Declaration> decorators = new ArrayList<>();
  public final Map<Key<?>, RegistrationSource> eager = new LinkedHashMap<>();
  public final Map<Key<?>, RegistrationSource> inherited = new LinkedHashMap<>();
  public final Map<String, RegistrationSource> autoPackages = new LinkedHashMap<>();
  public final Map<Class<?>, Constructor<?>> constructors = new HashMap<>();
  public final Map<Class<?>, RegistrationSource> injectables = new LinkedHashMap<>();
  public final InstalledModules modules = new InstalledModules();
  public final Map<Class<?>, RegistrationSource> moduleClasses = new LinkedHashMap<>();
  public final List<ForeignAnnotations.Allowance> allowedAnnotations = new ArrayList<>();
  public @Nullable Function<ServiceGraph, AccessCheck> accessCheck;
  public @Nullable BuilderExtension extension;
  public boolean memberCycles;
  public boolean transientsInSingletons;
  public boolean asyncTogether;
  public boolean confinesScopes;
  public final List<MethodHandles.Lookup> lookups = new ArrayList<>();
  public final Map<Class<? extends Annotation>, ValueSupplier<?>> valueSuppliers = new HashMap<>();
  public final List<Consumer<Registration>> hooks = new ArrayList<>();
  public final List<Function<ServiceGraph, List<String>>> checks = new ArrayList<>();
  public final List<CreationListener> listeners = new ArrayList<>();
  public final List<ActivationListener> activationListeners = new ArrayList<>();

  /** How often each plan is interpreted before it is compiled; null leaves that to the compiler. */
  public @Nullable Integer compileAfter;

  /** What was seen while registering, held back so that {@code build()} tells it with the rest. */
  public final Set<String> errors = new LinkedHashSet<>();

  public RegistrationSet copy() {
    RegistrationSet copy = new RegistrationSet();
    copy.services.putAll(services);
    copy.generics.putAll(generics);
    copy.contributions.addAll(contributions);
    copy.decorators.addAll(decorators);
    copy.compileAfter = compileAfter;
    copy.extension = extension;
    copy.modules.addAll(modules);
    copy.addOptions(this);
    return copy;
  }

  public void overrideAll(RegistrationSet fakes) {
    // What one of Tenon's modules registers for its own use need not replace anything.
    fakes.services.forEach(
        (key, declaration) -> (isInternal(key) ? services : overrides).put(key, declaration));
    overrides.putAll(fakes.collections());
    genericOverrides.putAll(fakes.generics);
    for (Declaration decorator : fakes.decorators) {
      if (!modules.hasRun(decorator.source(), fakes.modules)) {
        decorators.add(decorator);
      }
    }
    addOptions(fakes);
  }

  private static boolean isInternal(Key<?> key) {
    String name = key.rawType().getName();
    return name.startsWith("dev.tenon.") && name.contains(".internal.");
  }

  private void addOptions(RegistrationSet other) {
    overrides.putAll(other.overrides);
    genericOverrides.putAll(other.genericOverrides);
    eager.putAll(other.eager);
    lookups.addAll(other.lookups);
    valueSuppliers.putAll(other.valueSuppliers);
    hooks.addAll(other.hooks);
    checks.addAll(other.checks);
    listeners.addAll(other.listeners);
    activationListeners.addAll(other.activationListeners);
    inherited.putAll(other.inherited);
    autoPackages.putAll(other.autoPackages);
    transientsInSingletons |= other.transientsInSingletons;
    asyncTogether |= other.asyncTogether;
    memberCycles |= other.memberCycles;
    constructors.putAll(other.constructors);
    injectables.putAll(other.injectables);
    confinesScopes |= other.confinesScopes;
    moduleClasses.putAll(other.moduleClasses);
    allowedAnnotations.addAll(other.allowedAnnotations);
    accessCheck = other.accessCheck != null ? other.accessCheck : accessCheck;
    errors.addAll(other.errors);
  }

  public ForeignAnnotations foreignAnnotations() {
    return new ForeignAnnotations(allowedAnnotations);
  }

  /** The contributions, gathered into one declaration for each list and map. */
  public Map<Key<?>, Declaration> collections() {
    Map<Key<?>, List<CollectionContribution>> groups = new LinkedHashMap<>();
    for (CollectionContribution contribution : contributions) {
      groups.computeIfAbsent(contribution.collection(), key -> new ArrayList<>()).add(contribution);
    }
    Map<Key<?>, Declaration> collections = new LinkedHashMap<>();
    for (List<CollectionContribution> group : groups.values()) {
      CollectionContribution first = group.get(0);
      collections.put(
          first.collection(),
          new Declaration(first.collection(), null, collectionTarget(group), first.source()));
    }
    return collections;
  }

  private static BindingTarget collectionTarget(List<CollectionContribution> group) {
    List<Key<?>> unnamed = new ArrayList<>();
    Map<Object, Key<?>> named = new LinkedHashMap<>();
    for (CollectionContribution contribution : group) {
      if (contribution.target() == null) {
        continue;
      }
      if (contribution.name() == null) {
        unnamed.add(contribution.target());
      } else {
        named.put(contribution.name(), contribution.target());
      }
    }
    return group.get(0).collection().rawType() == List.class
        ? new CollectionTarget(unnamed, null)
        : new CollectionTarget(List.copyOf(named.values()), List.copyOf(named.keySet()));
  }
}
