package dev.tenon;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.registration.FactoryBase;
import dev.tenon.internal.registration.FactoryDefinition;
import java.util.List;
import java.util.concurrent.CompletionStage;

/**
 * A function that creates a service, with the dependencies it declares.
 *
 * <p>A dependency is any key that a constructor could take, such as {@link Teardown} or a {@code
 * Provider}. With four or five dependencies, name all by class or all by key; for more, write a
 * {@link Provides} method or use {@link #ofAll}. A result that is {@link AutoCloseable} is closed
 * with its scope, unless it already has an owner or is {@linkplain #borrowed borrowed}. A null
 * result is a {@link ResolutionException}.
 *
 * @param <T> the type of service created
 */
@SuppressWarnings(
    "UnusedTypeParameter") // It ties a factory to the keys that it may be registered for.
public final class Factory<T> extends FactoryBase {
  private Factory(FactoryDefinition definition) {
    super(definition);
  }

  private Factory(Class<?> shape, Object function, Key<?>... dependencies) {
    this(FactoryDefinition.of(shape, function, dependencies));
  }

  /** Returns a factory with no dependencies. */
  public static <T> Factory<T> of(Function0<T> function) {
    return new Factory<>(Function0.class, function);
  }

  /** Returns a factory that passes one dependency to {@code function}. */
  public static <A, T> Factory<T> of(Key<A> a, Function1<A, T> function) {
    return new Factory<>(Function1.class, function, a);
  }

  /** Returns a factory that passes one dependency to {@code function}. */
  public static <A, T> Factory<T> of(Class<A> a, Function1<A, T> function) {
    return new Factory<>(Function1.class, function, Key.of(a));
  }

  /** Returns a factory that passes two dependencies to {@code function}. */
  public static <A, B, T> Factory<T> of(Key<A> a, Key<B> b, Function2<A, B, T> function) {
    return new Factory<>(Function2.class, function, a, b);
  }

  /** Returns a factory that passes two dependencies to {@code function}. */
  public static <A, B, T> Factory<T> of(Key<A> a, Class<B> b, Function2<A, B, T> function) {
    return new Factory<>(Function2.class, function, a, Key.of(b));
  }

  /** Returns a factory that passes two dependencies to {@code function}. */
  public static <A, B, T> Factory<T> of(Class<A> a, Key<B> b, Function2<A, B, T> function) {
    return new Factory<>(Function2.class, function, Key.of(a), b);
  }

  /** Returns a factory that passes two dependencies to {@code function}. */
  public static <A, B, T> Factory<T> of(Class<A> a, Class<B> b, Function2<A, B, T> function) {
    return new Factory<>(Function2.class, function, Key.of(a), Key.of(b));
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Key<A> a, Key<B> b, Key<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, a, b, c);
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Key<A> a, Key<B> b, Class<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, a, b, Key.of(c));
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Key<A> a, Class<B> b, Key<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, a, Key.of(b), c);
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Key<A> a, Class<B> b, Class<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, a, Key.of(b), Key.of(c));
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Class<A> a, Key<B> b, Key<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, Key.of(a), b, c);
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Class<A> a, Key<B> b, Class<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, Key.of(a), b, Key.of(c));
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Class<A> a, Class<B> b, Key<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, Key.of(a), Key.of(b), c);
  }

  /** Returns a factory that passes three dependencies to {@code function}. */
  public static <A, B, C, T> Factory<T> of(
      Class<A> a, Class<B> b, Class<C> c, Function3<A, B, C, T> function) {
    return new Factory<>(Function3.class, function, Key.of(a), Key.of(b), Key.of(c));
  }

  /** Returns a factory that passes four dependencies to {@code function}. */
  public static <A, B, C, D, T> Factory<T> of(
      Key<A> a, Key<B> b, Key<C> c, Key<D> d, Function4<A, B, C, D, T> function) {
    return new Factory<>(Function4.class, function, a, b, c, d);
  }

  /** Returns a factory that passes four dependencies to {@code function}. */
  public static <A, B, C, D, T> Factory<T> of(
      Class<A> a, Class<B> b, Class<C> c, Class<D> d, Function4<A, B, C, D, T> function) {
    return new Factory<>(Function4.class, function, Key.of(a), Key.of(b), Key.of(c), Key.of(d));
  }

  /** Returns a factory that passes five dependencies to {@code function}. */
  public static <A, B, C, D, E, T> Factory<T> of(
      Key<A> a, Key<B> b, Key<C> c, Key<D> d, Key<E> e, Function5<A, B, C, D, E, T> function) {
    return new Factory<>(Function5.class, function, a, b, c, d, e);
  }

  /** Returns a factory that passes five dependencies to {@code function}. */
  public static <A, B, C, D, E, T> Factory<T> of(
      Class<A> a,
      Class<B> b,
      Class<C> c,
      Class<D> d,
      Class<E> e,
      Function5<A, B, C, D, E, T> function) {
    return new Factory<>(
        Function5.class, function, Key.of(a), Key.of(b), Key.of(c), Key.of(d), Key.of(e));
  }

  /**
   * Returns a factory that passes any number of dependencies to {@code function}, as an
   * unmodifiable list in their order.
   */
  public static <A, T> Factory<T> ofAll(
      List<? extends Key<? extends A>> dependencies, Function1<List<A>, T> function) {
    return new Factory<>(
        FactoryDefinition.of(
                Function1.class,
                function,
                requireNonNull(dependencies, "dependencies").toArray(new Key<?>[0]))
            .asListed());
  }

  /**
   * Returns a factory whose service is the result of the stage that {@code factory} returns. The
   * resolving thread waits for it. A stage that fails counts as a factory that threw.
   *
   * @throws IllegalArgumentException if {@code factory} is asynchronous already
   */
  public static <T> Factory<T> async(Factory<? extends CompletionStage<T>> factory) {
    FactoryDefinition definition = FactoryDefinition.of(requireNonNull(factory, "factory"));
    if (definition.async()) {
      throw new IllegalArgumentException(
          "The factory is asynchronous already; use thenCompose to flatten its result.");
    }
    return new Factory<>(definition.asAsync());
  }

  /**
   * Returns a factory whose result belongs to something else, so that Tenon never closes it. The
   * factory's own {@link Teardown} hooks still run. A {@code DataSource} or an {@code
   * EntityManagerFactory} counts as borrowed anyway if its factory is scoped, or takes something
   * that is.
   */
  public static <T> Factory<T> borrowed(Factory<T> factory) {
    return new Factory<>(FactoryDefinition.of(requireNonNull(factory, "factory")).asBorrowed());
  }

  /** The body of a factory with no dependencies. */
  @FunctionalInterface
  public interface Function0<T> {
    /** Creates the service. Must not return null. */
    T apply() throws Exception;
  }

  /** The body of a factory with one dependency. */
  @FunctionalInterface
  public interface Function1<A, T> {
    /** Creates the service. Must not return null. */
    T apply(A a) throws Exception;
  }

  /** The body of a factory with two dependencies. */
  @FunctionalInterface
  public interface Function2<A, B, T> {
    /** Creates the service. Must not return null. */
    T apply(A a, B b) throws Exception;
  }

  /** The body of a factory with three dependencies. */
  @FunctionalInterface
  public interface Function3<A, B, C, T> {
    /** Creates the service. Must not return null. */
    T apply(A a, B b, C c) throws Exception;
  }

  /** The body of a factory with four dependencies. */
  @FunctionalInterface
  public interface Function4<A, B, C, D, T> {
    /** Creates the service. Must not return null. */
    T apply(A a, B b, C c, D d) throws Exception;
  }

  /** The body of a factory with five dependencies. */
  @FunctionalInterface
  public interface Function5<A, B, C, D, E, T> {
    /** Creates the service. Must not return null. */
    T apply(A a, B b, C c, D d, E e) throws Exception;
  }
}
