package dev.tenon.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.tenon.ActivationListener;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.CreationListener;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Registration;
import dev.tenon.ServiceGraph;
import dev.tenon.ValueSupplier;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.link.ConstructorSelector;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.BindingTarget.SettingsTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.registration.CollectionContribution;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.BuilderExtension;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import dev.tenon.internal.support.WiredService;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes each call into a registry, with the place it came from. */
public final class DefaultContainerBuilder implements ContainerBuilder, BuilderDetails {
  /** Empty for the unnamed package. */
  private static final String PACKAGE =
      "(\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*)?";

  private final RegistrationSet registry;

  /** The entry point of {@code Container.builder()}. */
  public DefaultContainerBuilder() {
    this(new RegistrationSet());
  }

  DefaultContainerBuilder(RegistrationSet registry) {
    this.registry = registry;
  }

  @Override
  public ContainerBuilder addSingleton(Key<?> key, Class<?> implementation) {
    return register(key, Lifetime.SINGLETON, construct(implementation));
  }

  @Override
  public <T> ContainerBuilder addSingleton(Key<T> key, Factory<? extends T> factory) {
    return register(key, Lifetime.SINGLETON, run(factory));
  }

  @Override
  public ContainerBuilder addScoped(Key<?> key, Class<?> implementation) {
    return register(key, Lifetime.SCOPED, construct(implementation));
  }

  @Override
  public <T> ContainerBuilder addScoped(Key<T> key, Factory<? extends T> factory) {
    return register(key, Lifetime.SCOPED, run(factory));
  }

  @Override
  public ContainerBuilder addTransient(Key<?> key, Class<?> implementation) {
    return register(key, Lifetime.TRANSIENT, construct(implementation));
  }

  @Override
  public <T> ContainerBuilder addTransient(Key<T> key, Factory<? extends T> factory) {
    return register(key, Lifetime.TRANSIENT, run(factory));
  }

  @Override
  public ContainerBuilder add(Key<?> key) {
    registry.services.put(
        requireNonNull(key, "key"),
        new AnnotatedRegistrations(registry.errors, new RegistrationSource()).declare(key));
    return this;
  }

  @Override
  public <T> ContainerBuilder addInstance(Key<T> key, T value) {
    return register(key, Lifetime.SINGLETON, instance(value));
  }

  @Override
  public ContainerBuilder addScopeInput(Key<?> key) {
    return register(key, Lifetime.SCOPED, new ScopeInputTarget());
  }

  @Override
  public ContainerBuilder addAssisted(Class<?> factory) {
    return register(Key.of(factory), Lifetime.TRANSIENT, new AssistedFactoryTarget(null));
  }

  @Override
  public ContainerBuilder addAssisted(Class<?> factory, Class<?> implementation) {
    return register(
        Key.of(factory),
        Lifetime.TRANSIENT,
        new AssistedFactoryTarget(requireNonNull(implementation, "implementation")));
  }

  @Override
  public ContainerBuilder addSettings(
      Class<? extends Record> type, Function<String, @Nullable String> source) {
    return register(
        Key.of(type), Lifetime.SINGLETON, new SettingsTarget(requireNonNull(source, "source")));
  }

  @Override
  public ContainerBuilder autoRegister(String... packages) {
    for (String name : requireNonNull(packages, "packages")) {
      if (!requireNonNull(name, "package").matches(PACKAGE)) {
        throw new IllegalArgumentException(
            QualifierValue.quote(name)
                + " is not the name of a package. Pass one such as \"com.example\", which covers those below it.");
      }
      registry.autoPackages.putIfAbsent(name, new RegistrationSource());
    }
    return this;
  }

  @Override
  public ContainerBuilder useConstructor(Class<?> type, Class<?>... parameterTypes) {
    try {
      registry.constructors.put(
          type, requireNonNull(type, "type").getDeclaredConstructor(parameterTypes));
      return this;
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(
          Types.name(type)
              + " has no constructor with these parameter types. It has:"
              + ConstructorSelector.list(List.of(type.getDeclaredConstructors())),
          e);
    }
  }

  @Override
  public ContainerBuilder addInjectable(Class<?> type) {
    registry.injectables.putIfAbsent(requireNonNull(type, "type"), new RegistrationSource());
    return this;
  }

  @Override
  public ContainerBuilder allowAnnotation(
      Class<? extends Annotation> annotation, Predicate<Class<?>> classes) {
    registry.allowedAnnotations.add(
        new ForeignAnnotations.Allowance(
            requireNonNull(annotation, "annotation"), requireNonNull(classes, "classes")));
    return this;
  }

  @Override
  public ContainerBuilder allowMemberCycles() {
    registry.memberCycles = true;
    return this;
  }

  @Override
  public ContainerBuilder allowTransientsInSingletons() {
    registry.transientsInSingletons = true;
    return this;
  }

  @Override
  public ContainerBuilder confineScopes() {
    registry.confinesScopes = true;
    return this;
  }

  @Override
  public ContainerBuilder startAsyncTogether() {
    registry.asyncTogether = true;
    return this;
  }

  @Override
  public ContainerBuilder inherit(Key<?> key) {
    registry.inherited.putIfAbsent(requireNonNull(key, "key"), new RegistrationSource());
    return this;
  }

  @Override
  public ContainerBuilder addGeneric(Class<?> type, Class<?> implementation, Lifetime lifetime) {
    Key<?> key = Key.of(type);
    if (type.getTypeParameters().length == 0) {
      throw new IllegalArgumentException(
          key
              + " has no type parameters. Register it with addSingleton, addScoped or addTransient.");
    }
    if (!type.isAssignableFrom(requireNonNull(implementation, "implementation"))) {
      throw new IllegalArgumentException(Types.name(implementation) + " is not a " + key + ".");
    }
    return put(
        registry.generics, key, requireNonNull(lifetime, "lifetime"), construct(implementation));
  }

  @Override
  public <T> ContainerBuilder addToList(Key<T> element, Key<? extends T> target) {
    return contribute(
        requireNonNull(element, "element")
            .withType(Types.parameterized(List.class, element.type())),
        null,
        requireNonNull(target, "target"));
  }

  @Override
  public <T> ContainerBuilder addToMap(Key<T> element, String name, Key<? extends T> target) {
    return contribute(
        requireNonNull(element, "element")
            .withType(Types.parameterized(Map.class, String.class, element.type())),
        requireNonNull(name, "name"),
        requireNonNull(target, "target"));
  }

  @Override
  public <K, V> ContainerBuilder addMapEntry(Key<Map<K, V>> map, K key, Key<? extends V> target) {
    return contribute(
        collectionOf(map), requireNonNull(key, "key"), requireNonNull(target, "target"));
  }

  @Override
  public ContainerBuilder addCollection(Key<?> collection) {
    return contribute(collectionOf(collection), null, null);
  }

  private static Key<?> collectionOf(Key<?> key) {
    Key<?> collection = CollectionViews.source(requireNonNull(key, "collection"));
    if (collection == null) {
      throw new IllegalArgumentException(
          key
              + " is not a List, Set, Collection or Map with type arguments. Write new Key<List<Plugin>>() {}.");
    }
    return collection;
  }

  private ContainerBuilder contribute(
      Key<?> collection, @Nullable Object name, @Nullable Key<?> target) {
    registry.contributions.add(
        new CollectionContribution(collection, name, target, new RegistrationSource()));
    return this;
  }

  @Override
  public ContainerBuilder addCall(Key<Optional<Object>> key, Key<?> receiver, Method method) {
    if (!requireNonNull(method, "method")
        .getDeclaringClass()
        .isAssignableFrom(requireNonNull(receiver, "receiver").rawType())) {
      throw new IllegalArgumentException(
          Types.signature(method) + " is not a method of " + receiver + ".");
    }
    return register(key, Lifetime.TRANSIENT, new MethodCallTarget(receiver, method));
  }

  @Override
  public <T> ContainerBuilder alias(Key<T> key, Key<? extends T> target) {
    return register(key, null, new AliasTarget(requireNonNull(target, "target")));
  }

  @Override
  public ContainerBuilder install(Object module) {
    new ModuleInstaller(this, registry).install(requireNonNull(module, "module"));
    return this;
  }

  @Override
  public ContainerBuilder decorate(Key<?> key, Class<?> decorator) {
    registry.decorators.add(
        new Declaration(
            requireNonNull(key, "key"),
            null,
            new ConstructorTarget(requireNonNull(decorator, "decorator")),
            new RegistrationSource()));
    return this;
  }

  @Override
  public ContainerBuilder eager(Key<?> key) {
    registry.eager.putIfAbsent(requireNonNull(key, "key"), new RegistrationSource());
    return this;
  }

  @Override
  public ContainerBuilder override(Key<?> key, Class<?> implementation) {
    return put(registry.overrides, key, null, construct(implementation));
  }

  @Override
  public <T> ContainerBuilder override(Key<T> key, Factory<? extends T> factory) {
    return put(registry.overrides, key, null, run(factory));
  }

  @Override
  public <T> ContainerBuilder overrideInstance(Key<T> key, T value) {
    return put(registry.overrides, key, null, instance(value));
  }

  @Override
  public ContainerBuilder overrideAll(ContainerBuilder fakes) {
    if (!(requireNonNull(fakes, "fakes") instanceof DefaultContainerBuilder other)
        || other == this) {
      throw new IllegalArgumentException(
          "overrideAll takes another builder from Container.builder().");
    }
    if (other.registry.extension != null) {
      throw new IllegalArgumentException(
          "overrideAll cannot take Guice modules. Combine them with Modules.override, and install the result.");
    }
    registry.overrideAll(other.registry);
    return this;
  }

  @Override
  public ContainerBuilder lookup(MethodHandles.Lookup lookup) {
    registry.lookups.add(requireNonNull(lookup, "lookup"));
    return this;
  }

  @Override
  public <A extends Annotation> ContainerBuilder supply(
      Class<A> annotation, ValueSupplier<A> source) {
    Retention retention = requireNonNull(annotation, "annotation").getAnnotation(Retention.class);
    if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
      throw new IllegalArgumentException(
          "@"
              + annotation.getSimpleName()
              + " is invisible at run time. Mark it @Retention(RUNTIME).");
    }
    registry.valueSuppliers.put(annotation, requireNonNull(source, "source"));
    return this;
  }

  @Override
  public ContainerBuilder onRegistration(Consumer<Registration> hook) {
    registry.hooks.add(requireNonNull(hook, "hook"));
    return this;
  }

  @Override
  public ContainerBuilder onGraph(Function<ServiceGraph, List<String>> check) {
    registry.checks.add(requireNonNull(check, "check"));
    return this;
  }

  @Override
  public ContainerBuilder onCreation(CreationListener listener) {
    registry.listeners.add(requireNonNull(listener, "listener"));
    return this;
  }

  @Override
  public ContainerBuilder onActivation(ActivationListener listener) {
    registry.activationListeners.add(requireNonNull(listener, "listener"));
    return this;
  }

  @Override
  public boolean isRegistered(Key<?> key) {
    return registry.services.containsKey(requireNonNull(key, "key"));
  }

  @Override
  public ContainerBuilder copy() {
    return new DefaultContainerBuilder(registry.copy());
  }

  @Override
  public void setAccessCheck(Function<ServiceGraph, AccessCheck> check) {
    registry.accessCheck = check;
  }

  @Override
  public void clearEager() {
    registry.eager.clear();
  }

  @Override
  public void replaceWithDecorators(Key<?> key, Object value) {
    registry.decorators.removeIf(decorator -> decorator.key().equals(key));
    put(registry.overrides, key, null, instance(value));
  }

  @Override
  public @Nullable BuilderExtension extension() {
    return registry.extension;
  }

  @Override
  public void setExtension(BuilderExtension extension) {
    registry.extension = extension;
  }

  @Override
  public void addWired(Key<?> key, Lifetime lifetime, WiredService service, Object source) {
    registry.services.put(
        key,
        new Declaration(key, lifetime, new WiredTarget(service), new RegistrationSource(source)));
  }

  @Override
  public void addWiredInstance(Key<?> key, Object value, List<Key<?>> reached, Object source) {
    registry.services.put(
        key,
        new Declaration(
            key,
            Lifetime.SINGLETON,
            new InstanceTarget(value, reached),
            new RegistrationSource(source)));
  }

  @Override
  public void addAlias(Key<?> key, Key<?> target, Object source) {
    registry.services.put(
        key, new Declaration(key, null, new AliasTarget(target), new RegistrationSource(source)));
  }

  @Override
  public @Nullable Object instanceOf(Key<?> key) {
    Declaration declaration = registry.services.get(key);
    return declaration != null && declaration.target() instanceof InstanceTarget given
        ? given.value()
        : null;
  }

  @Override
  public boolean provides(Key<?> key) {
    Key<?> collection = CollectionViews.source(key);
    return registry.services.containsKey(key)
        || (!key.isQualified()
            && key.type() != key.rawType()
            && registry.generics.containsKey(Key.of(key.rawType())))
        || (collection != null
            && registry.contributions.stream()
                .anyMatch(each -> each.collection().equals(collection)));
  }

  @Override
  public boolean autoRegisters(Key<?> key) {
    return new AutoRegisterPolicy(registry.autoPackages).sourceAllowing(key) != null;
  }

  @Override
  public boolean supplies(Class<? extends Annotation> annotation) {
    return registry.valueSuppliers.containsKey(annotation);
  }

  /** Sets how often a plan is interpreted before it is compiled. For tests and benchmarks only. */
  public ContainerBuilder compileAfter(int runs) {
    registry.compileAfter = runs;
    return this;
  }

  @Override
  public Container build() {
    return DefaultContainer.build(registry.copy());
  }

  private ContainerBuilder register(Key<?> key, @Nullable Lifetime lifetime, BindingTarget target) {
    return put(registry.services, key, lifetime, target);
  }

  private ContainerBuilder put(
      Map<Key<?>, Declaration> declarations,
      Key<?> key,
      @Nullable Lifetime lifetime,
      BindingTarget target) {
    declarations.put(
        requireNonNull(key, "key"),
        new Declaration(key, lifetime, target, new RegistrationSource()));
    return this;
  }

  private static BindingTarget construct(Class<?> implementation) {
    return new ConstructorTarget(requireNonNull(implementation, "implementation"));
  }

  private static BindingTarget run(Factory<?> factory) {
    return new FactoryTarget(requireNonNull(factory, "factory"));
  }

  private static BindingTarget instance(Object value) {
    return new InstanceTarget(requireNonNull(value, "value"));
  }
}
