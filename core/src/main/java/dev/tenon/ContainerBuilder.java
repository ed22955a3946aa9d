package dev.tenon;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Collects registrations. Not safe for use by several threads. Every method that changes it returns
 * this builder.
 *
 * <p>Order does not matter, except that the last registration of a key wins, and that decorators
 * and contributions keep their order. Nothing is registered implicitly, unless {@link
 * #autoRegister} allows it. A class is built by its {@code @Inject} constructor, or its only one,
 * or the one without parameters, then gets its {@code @Inject} fields and methods, and its
 * {@code @PostConstruct} call. The annotations of {@code javax.inject}, and those of Guice and
 * Spring that mean the same, count too. Where a key and an implementation class are given, {@code
 * build()} checks that they fit, and takes the class's type arguments from the key; the compiler
 * cannot, since a class literal has none.
 *
 * <p>A class that is marked as a singleton or as scoped has one object, under however many keys it
 * is registered with that lifetime. What a factory creates gets its {@code @PostConstruct} and
 * {@code @PreDestroy} calls too, once.
 */
public interface ContainerBuilder {
  /** Registers a class as a singleton of its own type. */
  default ContainerBuilder addSingleton(Class<?> type) {
    return addSingleton(Key.of(type));
  }

  /** Registers the key's own class as a singleton. */
  default ContainerBuilder addSingleton(Key<?> key) {
    return addSingleton(key, requireNonNull(key, "key").rawType());
  }

  /** Registers a singleton created by constructing {@code implementation}. */
  default <T> ContainerBuilder addSingleton(Class<T> type, Class<? extends T> implementation) {
    return addSingleton(Key.of(type), implementation);
  }

  /** Registers a singleton created by constructing {@code implementation}. */
  ContainerBuilder addSingleton(Key<?> key, Class<?> implementation);

  /** Registers a singleton created by {@code factory}. */
  default <T> ContainerBuilder addSingleton(Class<T> type, Factory<? extends T> factory) {
    return addSingleton(Key.of(type), factory);
  }

  /** Registers a singleton created by {@code factory}. */
  <T> ContainerBuilder addSingleton(Key<T> key, Factory<? extends T> factory);

  /** Registers a class as a scoped service of its own type. */
  default ContainerBuilder addScoped(Class<?> type) {
    return addScoped(Key.of(type));
  }

  /** Registers the key's own class as a scoped service. */
  default ContainerBuilder addScoped(Key<?> key) {
    return addScoped(key, requireNonNull(key, "key").rawType());
  }

  /** Registers a scoped service created by constructing {@code implementation}. */
  default <T> ContainerBuilder addScoped(Class<T> type, Class<? extends T> implementation) {
    return addScoped(Key.of(type), implementation);
  }

  /** Registers a scoped service created by constructing {@code implementation}. */
  ContainerBuilder addScoped(Key<?> key, Class<?> implementation);

  /** Registers a scoped service created by {@code factory}. */
  default <T> ContainerBuilder addScoped(Class<T> type, Factory<? extends T> factory) {
    return addScoped(Key.of(type), factory);
  }

  /** Registers a scoped service created by {@code factory}. */
  <T> ContainerBuilder addScoped(Key<T> key, Factory<? extends T> factory);

  /** Registers a class as a transient service of its own type. */
  default ContainerBuilder addTransient(Class<?> type) {
    return addTransient(Key.of(type));
  }

  /** Registers the key's own class as a transient service. */
  default ContainerBuilder addTransient(Key<?> key) {
    return addTransient(key, requireNonNull(key, "key").rawType());
  }

  /** Registers a transient service created by constructing {@code implementation}. */
  default <T> ContainerBuilder addTransient(Class<T> type, Class<? extends T> implementation) {
    return addTransient(Key.of(type), implementation);
  }

  /** Registers a transient service created by constructing {@code implementation}. */
  ContainerBuilder addTransient(Key<?> key, Class<?> implementation);

  /** Registers a transient service created by {@code factory}. */
  default <T> ContainerBuilder addTransient(Class<T> type, Factory<? extends T> factory) {
    return addTransient(Key.of(type), factory);
  }

  /** Registers a transient service created by {@code factory}. */
  <T> ContainerBuilder addTransient(Key<T> key, Factory<? extends T> factory);

  /** Registers a class as itself, as {@link #add(Key)} does. */
  default ContainerBuilder add(Class<?> type) {
    return add(Key.of(type));
  }

  /**
   * Registers the key's class: a singleton if marked {@code @Singleton} or as a Spring component,
   * scoped if {@link Scoped}, else transient. A scope that Tenon does not have is a wiring error.
   */
  ContainerBuilder add(Key<?> key);

  /** Registers an object that stays the caller's: it is neither injected nor closed. */
  default <T> ContainerBuilder addInstance(Class<T> type, T value) {
    return addInstance(Key.of(type), value);
  }

  /** Registers an object that stays the caller's: it is neither injected nor closed. */
  <T> ContainerBuilder addInstance(Key<T> key, T value);

  /** Declares a value that each scope is given through {@link Scope#set(Class, Object)}. */
  default ContainerBuilder addScopeInput(Class<?> type) {
    return addScopeInput(Key.of(type));
  }

  /** Declares a value that each scope is given through {@link Scope#set(Key, Object)}. */
  ContainerBuilder addScopeInput(Key<?> key);

  /**
   * Registers an interface whose methods construct their return types, as a transient. A method's
   * arguments go to the constructor's parameters that are marked {@link Assisted}, by type, then by
   * name where the class files have names, and then in order. A checked exception that the method
   * declares comes out as it is. The rest is injected from the scope that created the factory. A
   * mismatch is a wiring error.
   *
   * <p>The caller closes a product that is {@link AutoCloseable}. The product's hooks, and what was
   * injected into it, belong to the factory's scope. A singleton may take a factory whose products
   * need no scope.
   */
  ContainerBuilder addAssisted(Class<?> factory);

  /**
   * Registers a factory as {@link #addAssisted(Class)} does. Each method that can return {@code
   * implementation} constructs that class.
   */
  ContainerBuilder addAssisted(Class<?> factory, Class<?> implementation);

  /**
   * Registers a record that is filled from the environment, as {@link #addSettings(Class,
   * Function)} does.
   */
  default ContainerBuilder addSettings(Class<? extends Record> type) {
    return addSettings(type, System::getenv);
  }

  /**
   * Registers a record that each {@link #build()} fills, as an instance. The component {@code
   * databaseUrl} gets the text that {@code source} returns for {@code DATABASE_URL}, which is null
   * if there is none; {@link Setting} gives another name or a default.
   *
   * <p>A component is a string, a number, a boolean, an enum, a {@code Duration}, a {@code URI} or
   * a {@code Path}; a {@code List} or {@code Set} of these, with commas between; another record,
   * whose settings have the component's name as a prefix; or an {@code Optional} of any, which may
   * be absent. Jakarta Validation constraints are checked, and need a validator. Each missing or
   * bad setting is a wiring error that gives its name and never its value.
   */
  ContainerBuilder addSettings(
      Class<? extends Record> type, Function<String, @Nullable String> source);

  /**
   * Has {@link #build()} register, as by {@link #add(Class)}, each concrete class in these packages
   * or below that a service needs and nobody registered. Naming such a class in {@code eager},
   * {@code inherit}, {@code alias} or a collection counts as a need; an override, a decorator, an
   * {@code Optional} or a nullable point does not. A qualified key is never registered, and a class
   * that only holds data is a wiring error. The empty name stands for the unnamed package alone.
   *
   * @throws IllegalArgumentException if one is not the name of a package
   */
  ContainerBuilder autoRegister(String... packages);

  /**
   * Has this class created by the constructor with these parameter types, wherever it is
   * registered, whichever is marked {@code @Inject}.
   *
   * @throws IllegalArgumentException if it declares no such constructor
   */
  ContainerBuilder useConstructor(Class<?> type, Class<?>... parameterTypes);

  /**
   * Has {@link #build()} check the {@code @Inject} members of a class whose objects you create and
   * pass to {@link Container#injectMembers}. They count as needs for {@link #autoRegister}. The
   * class does not become a service.
   */
  ContainerBuilder addInjectable(Class<?> type);

  /** Allows an annotation everywhere, as {@link #allowAnnotation(Class, Predicate)} does. */
  default ContainerBuilder allowAnnotation(Class<? extends Annotation> annotation) {
    return allowAnnotation(annotation, type -> true);
  }

  /**
   * States that something else acts on this annotation in the classes that {@code classes} accepts,
   * as Jersey does on {@code @RolesAllowed} in its resources. Without that, {@link #build()}
   * refuses an annotation that promises what Tenon would not do: security, a transaction, a call,
   * or the injection of a static member. Tenon still does not act on it.
   *
   * @param annotation the annotation, one that it is marked with, or {@code Annotation} for all
   * @param classes is given the class of the service or module, also for an annotation on one of
   *     its supertypes
   */
  ContainerBuilder allowAnnotation(
      Class<? extends Annotation> annotation, Predicate<Class<?>> classes);

  /**
   * Lets classes of one lifetime need each other through {@code @Inject} fields and methods. They
   * are created together: all constructors, then all members, then each {@code @PostConstruct}
   * method. No other thread sees one before that. A cycle of constructors, or one through a
   * factory, a collection, an {@code Optional} or an inherited service, is still a wiring error.
   */
  ContainerBuilder allowMemberCycles();

  /**
   * Lets a singleton take a transient that needs nothing scoped. The container owns that transient,
   * and closes it just after the singleton.
   */
  ContainerBuilder allowTransientsInSingletons();

  /**
   * Has each resolution start all the asynchronous factories that it needs before it waits for any.
   * One that needs another starts when that one has delivered. As soon as one fails the resolution
   * fails, and what the others deliver, even later, is torn down as failed.
   */
  ContainerBuilder startAsyncTogether();

  /**
   * Confines each scope to the thread that opened it, which makes it faster. On another thread, the
   * scope and its providers, assisted factories and {@link Teardown}s throw {@link
   * IllegalStateException}, until the first thread calls {@link Scope#share()} or {@code wrap}.
   * Tenon does that itself before an asynchronous factory, and wherever a request goes on in
   * another thread.
   */
  ContainerBuilder confineScopes();

  /** Shares a scoped service with child scopes, as {@link #inherit(Key)} does. */
  default ContainerBuilder inherit(Class<?> type) {
    return inherit(Key.of(type));
  }

  /**
   * Has a scoped service created in the outermost scope, from that scope's services and inputs, and
   * shared with {@linkplain Scope#openChild() its children}. For any other key this is a wiring
   * error.
   */
  ContainerBuilder inherit(Key<?> key);

  /**
   * Registers a generic class for all type arguments: a dependency on {@code Repository<User>} that
   * has no registration of its own gets a {@code JdbcRepository<User>}. Only the types that some
   * registration depends on come to exist; register another by its own key. Overriding the raw
   * class overrides them all.
   *
   * @throws IllegalArgumentException if {@code type} has no type parameters, or {@code
   *     implementation} is not of it
   */
  ContainerBuilder addGeneric(Class<?> type, Class<?> implementation, Lifetime lifetime);

  /** Appends a registered service to {@code List<T>}, as {@link #addToList(Key, Key)} does. */
  default <T> ContainerBuilder addToList(Class<T> element, Class<? extends T> target) {
    return addToList(Key.of(element), Key.of(target));
  }

  /** Appends a registered service to {@code List<T>}, as {@link #addToList(Key, Key)} does. */
  default <T> ContainerBuilder addToList(Class<T> element, Key<? extends T> target) {
    return addToList(Key.of(element), target);
  }

  /** Appends a registered service to {@code List<T>}, as {@link #addToList(Key, Key)} does. */
  default <T> ContainerBuilder addToList(Key<T> element, Class<? extends T> target) {
    return addToList(element, Key.of(target));
  }

  /**
   * Appends the registered service {@code target} to the unmodifiable {@code List<T>} that has
   * {@code element}'s qualifier. Each element keeps its lifetime; the list is a singleton if they
   * all are, else transient. It also serves {@code Set<T>}, {@code Collection<T>} and their {@code
   * ? extends T} forms, where that very key is not registered.
   */
  <T> ContainerBuilder addToList(Key<T> element, Key<? extends T> target);

  /**
   * Puts a registered service in {@code Map<String, T>}, as {@link #addToMap(Key, String, Key)}
   * does.
   */
  default <T> ContainerBuilder addToMap(Class<T> element, String name, Class<? extends T> target) {
    return addToMap(Key.of(element), name, Key.of(target));
  }

  /**
   * Puts a registered service in {@code Map<String, T>}, as {@link #addToMap(Key, String, Key)}
   * does.
   */
  default <T> ContainerBuilder addToMap(Class<T> element, String name, Key<? extends T> target) {
    return addToMap(Key.of(element), name, target);
  }

  /**
   * Puts a registered service in {@code Map<String, T>}, as {@link #addToMap(Key, String, Key)}
   * does.
   */
  default <T> ContainerBuilder addToMap(Key<T> element, String name, Class<? extends T> target) {
    return addToMap(element, name, Key.of(target));
  }

  /**
   * Puts the registered service {@code target} in an ordered {@code Map<String, T>}, by the rules
   * of {@link #addToList(Key, Key)}. A name used again keeps its place and takes the later service.
   */
  <T> ContainerBuilder addToMap(Key<T> element, String name, Key<? extends T> target);

  /**
   * Puts the registered service {@code target} in a map with keys of any type, by the rules of
   * {@link #addToMap(Key, String, Key)}.
   */
  <K, V> ContainerBuilder addMapEntry(Key<Map<K, V>> map, K key, Key<? extends V> target);

  /**
   * Declares a list or a map, so that it is empty, and not missing, if nothing is added to it.
   *
   * @throws IllegalArgumentException if the key is not that of a {@code List}, {@code Set}, {@code
   *     Collection} or {@code Map} with type arguments
   */
  ContainerBuilder addCollection(Key<?> collection);

  /**
   * Registers a call of {@code method} on the service {@code receiver}, with injected parameters,
   * as a transient. Its value is the method's result, or empty for null and {@code void}. The
   * result is neither awaited nor closed.
   */
  ContainerBuilder addCall(Key<Optional<Object>> key, Key<?> receiver, Method method);

  /** Makes {@code type} a second name for {@code target}, with the same lifetime and objects. */
  default <T> ContainerBuilder alias(Class<T> type, Class<? extends T> target) {
    return alias(Key.of(type), Key.of(target));
  }

  /** Makes {@code type} a second name for {@code target}, with the same lifetime and objects. */
  default <T> ContainerBuilder alias(Class<T> type, Key<? extends T> target) {
    return alias(Key.of(type), target);
  }

  /** Makes {@code key} a second name for {@code target}, with the same lifetime and objects. */
  default <T> ContainerBuilder alias(Key<T> key, Class<? extends T> target) {
    return alias(key, Key.of(target));
  }

  /** Makes {@code key} a second name for {@code target}, with the same lifetime and objects. */
  <T> ContainerBuilder alias(Key<T> key, Key<? extends T> target);

  /**
   * Installs a {@link ContainerModule}, an object with {@link Provides} methods, or one that is
   * both; its methods are registered after its {@code configure} has run. The object is never
   * closed.
   *
   * <p>A module that equals one installed before is skipped. So is a second object of a class
   * without fields. If two other objects of one class add the same decorator or list element, that
   * is a wiring error.
   */
  ContainerBuilder install(Object module);

  /** Wraps a service, as {@link #decorate(Key, Class)} does. */
  default <T> ContainerBuilder decorate(Class<T> type, Class<? extends T> decorator) {
    return decorate(Key.of(type), decorator);
  }

  /**
   * Wraps a service in a class that injects it, by its key or its unqualified type. The decorator
   * takes the service's lifetime, and stays when the service is overridden. The last decorator
   * added is outermost.
   */
  ContainerBuilder decorate(Key<?> key, Class<?> decorator);

  /** Has {@link #build()} create this singleton, in the order of these calls. */
  default ContainerBuilder eager(Class<?> type) {
    return eager(Key.of(type));
  }

  /** Has {@link #build()} create this singleton, in the order of these calls. */
  ContainerBuilder eager(Key<?> key);

  /** Replaces a service with a class, as {@link #override(Key, Class)} does. */
  default <T> ContainerBuilder override(Class<T> type, Class<? extends T> implementation) {
    return override(Key.of(type), implementation);
  }

  /**
   * Replaces a service with a class, and keeps its lifetime. The original is neither checked nor
   * run. Overriding an unregistered key is a wiring error.
   */
  ContainerBuilder override(Key<?> key, Class<?> implementation);

  /** Replaces a service with a factory, by the rules of {@link #override(Key, Class)}. */
  default <T> ContainerBuilder override(Class<T> type, Factory<? extends T> factory) {
    return override(Key.of(type), factory);
  }

  /** Replaces a service with a factory, by the rules of {@link #override(Key, Class)}. */
  <T> ContainerBuilder override(Key<T> key, Factory<? extends T> factory);

  /**
   * Replaces a service with an object that is never closed, by the rules of {@link #override(Key,
   * Class)}.
   */
  default <T> ContainerBuilder overrideInstance(Class<T> type, T value) {
    return overrideInstance(Key.of(type), value);
  }

  /**
   * Replaces a service with an object that is never closed, by the rules of {@link #override(Key,
   * Class)}.
   */
  <T> ContainerBuilder overrideInstance(Key<T> key, T value);

  /**
   * Makes an override of each registration that {@code fakes} holds now. Its overrides, decorators,
   * hooks and other settings are added as they are.
   */
  ContainerBuilder overrideAll(ContainerBuilder fakes);

  /**
   * Lets the container reach the constructors and members that {@code lookup} can reach. A named
   * module passes {@code MethodHandles.lookup()} in place of opening its packages.
   */
  ContainerBuilder lookup(MethodHandles.Lookup lookup);

  /**
   * Has {@code source} fill each injected parameter that carries {@code annotation}, and each
   * non-final instance field that does, with or without {@code @Inject}. The last source for an
   * annotation wins.
   */
  <A extends Annotation> ContainerBuilder supply(Class<A> annotation, ValueSupplier<A> source);

  /**
   * Adds a hook that {@link #build()} calls with each registration, to see, change or reject it.
   */
  ContainerBuilder onRegistration(Consumer<Registration> hook);

  /**
   * Adds a check of the whole graph, which returns a description of each error it finds. {@link
   * #build()} lists those with its own, so the check may see a graph that has cycles or lacks the
   * edges to missing services.
   */
  ContainerBuilder onGraph(Function<ServiceGraph, List<String>> check);

  /**
   * Adds a listener around each creation, inside those added before. Without one, plans hold no
   * code for it.
   */
  ContainerBuilder onCreation(CreationListener listener);

  /**
   * Adds a listener that is told whenever a scope becomes, or stops being, current on a thread.
   * Listeners run in the order added, and end in reverse. A container without one pays nothing.
   */
  ContainerBuilder onActivation(ActivationListener listener);

  /**
   * Returns whether this very key has a registration so far. Overrides, contributions, and what
   * {@link #addGeneric} or {@link #autoRegister} would add do not count.
   */
  boolean isRegistered(Key<?> key);

  /**
   * Returns a new builder that holds what this one holds now, and creates nothing. The two share
   * the registered instances and module objects. Several threads may copy a builder that none
   * changes.
   */
  ContainerBuilder copy();

  /**
   * Checks the whole graph and returns a new container. Runs no constructor or factory but those of
   * eager singletons; if one of them throws, what was created is torn down. The builder can be used
   * again.
   *
   * @throws WiringException listing every error, among them a graph more than 1,024 levels deep
   */
  Container build();
}
