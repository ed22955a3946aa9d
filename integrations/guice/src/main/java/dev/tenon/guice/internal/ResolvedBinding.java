package dev.tenon.guice.internal;

import com.google.inject.Binding;
import com.google.inject.Key;
import com.google.inject.OutOfScopeException;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.spi.ProvisionListener;
import dev.tenon.Container;
import dev.tenon.Lifetime;
import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import dev.tenon.internal.support.CreationOwner;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how the object of one key is created, and provides it. The linker fills in the first group
 * of fields and the registrar the second, under the injector's lock; other threads reach it only
 * afterwards.
 */
final class ResolvedBinding implements Provider<Object> {
  final Key<?> key;
  final Object source;

  /** What a module recorded; null if it was created just in time. */
  @Nullable Binding<?> element;

  Scoping scoping = Scoping.UNSCOPED;

  /** Empty for an instance, and for a service of the host. */
  List<Step> steps = List.of();

  @Nullable Object instance;

  /** Set if it only passes on the object of that binding. */
  @Nullable ResolvedBinding link;

  /** Set if the instance, or the provider, has members to inject before its first use. */
  @Nullable PendingInjection pending;

  @Nullable AnnotatedElement declaration;

  /** The module's class, if the declaration is one of its methods. */
  @Nullable Class<?> receiver;

  /** The classes that it creates or calls, and that have no bindings. */
  List<Class<?>> helpers = List.of();

  com.google.inject.spi.@Nullable InjectionPoint constructor;

  /** Whether a call to the injector may lead back to it while its members are injected. */
  boolean isOpenToLookups;

  boolean mayBeNull;

  /** Whether it only gathers other bindings' objects, and so is never where a cycle closes. */
  boolean isCollection;

  boolean isCyclic;
  List<ProvisionListener> listeners = List.of();

  /** Null for a constant that needs no registration. */
  dev.tenon.@Nullable Key<?> registeredAs;

  @Nullable Resolver<?> resolver;

  /** Set if it needs this container's current scope. */
  @Nullable Container scopes;

  boolean holdsScoped;

  /** Whether a singleton is known to exist, and to be null. */
  volatile boolean isCreated;

  private volatile boolean isNull;

  /** A singleton in a cycle, while its members are injected. */
  volatile @Nullable Object early;

  private final Interpreter interpreter;

  ResolvedBinding(Key<?> key, Object source, Interpreter interpreter) {
    this.key = key;
    this.source = source;
    this.interpreter = interpreter;
  }

  @Override
  @SuppressWarnings("NullAway") // Guice's providers may return null.
  public Object get() {
    try {
      return find(null);
    } catch (RuntimeException | Error failure) {
      throw ProvisionErrors.wrap(failure, this);
    }
  }

  /**
   * Returns the object or null, and throws what its creation throws.
   *
   * @param owner whose dependency it is; null for a lookup, which uses the thread's current scope
   */
  @Nullable Object find(@Nullable CreationOwner owner) {
    return isCyclic
        ? interpreter.findInCycle(this, key.getTypeLiteral().getRawType(), owner)
        : resolve(owner);
  }

  /** Asks Tenon. */
  @Nullable Object resolve(@Nullable CreationOwner owner) {
    if (pending != null) {
      pending.run();
    }
    if (resolver == null) {
      if (instance == null) {
        throw new IllegalStateException(
            "This Provider cannot be used until the Injector has been created.");
      }
      return instance;
    }
    if (mayBeNull && isNull) {
      return null;
    }
    if (holdsScoped && owner != null && !(owner instanceof dev.tenon.Scope)) {
      throw keptBySingleton(key);
    }
    try {
      if (owner != null) {
        return owner.resolve(resolver);
      }
      return scopes == null ? resolver.get() : resolver.get(currentScope(scopes, key));
    } catch (NullResult result) {
      return nullIfOwn(result);
    }
  }

  /** Returns null if it was this binding that gave null, and else throws. */
  @Nullable Object nullIfOwn(NullResult result) {
    boolean cached = false;
    for (ResolvedBinding each = this; each != null; each = each.link) {
      cached |= each.scoping.lifetime() == Lifetime.SINGLETON;
      if (each == result.binding) {
        isNull = cached;
        return null;
      }
    }
    throw result;
  }

  /** For a singleton that was found after start-up. {@code build()} refuses the others. */
  static ProvisionException keptBySingleton(Key<?> key) {
    return new ProvisionException(
        "A singleton depends on request-scoped "
            + Keys.name(key)
            + ", and would keep the first one forever. Take a Provider.");
  }

  static dev.tenon.Scope currentScope(Container container, Key<?> key) {
    try {
      return container.currentScope();
    } catch (ResolutionException none) {
      throw new OutOfScopeException(Keys.name(key) + " needs a scope. " + none.getMessage(), none);
    }
  }

  /** Whether the steps can only be run by the {@link Interpreter}. */
  boolean isInterpreted() {
    return scoping.custom() != null || !listeners.isEmpty() || (isCyclic && !isAlias());
  }

  boolean isAlias() {
    return link != null && scoping.equals(Scoping.UNSCOPED);
  }

  @Override
  public String toString() {
    return "Provider<" + Keys.name(key) + ">";
  }
}
