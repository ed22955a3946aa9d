package dev.tenon.internal.runtime;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.internal.support.QualifierValue;
import jakarta.inject.Provider;
import org.jspecify.annotations.Nullable;

/**
 * An injected {@code Provider}. Without a scope of its own, it follows the calling thread's current
 * one.
 */
public final class InjectedProvider implements Provider<Object> {
  /** What the providers of one injection point resolve. */
  public record Target(Key<?> key, Binding binding, boolean needsScope) {
    public InjectedProvider providerFor(@Nullable TeardownOwner owner) {
      return new InjectedProvider(this, owner);
    }
  }

  private final Target target;
  private final @Nullable DefaultScope scope;

  private InjectedProvider(Target target, @Nullable TeardownOwner owner) {
    this.target = target;
    // A transient that a singleton owns outlives every scope, as the singleton does.
    this.scope = owner instanceof DefaultScope own ? own : null;
  }

  @Override
  public Object get() {
    Binding binding = target.binding;
    if (scope != null) {
      return binding.get(scope);
    }
    DefaultScope current =
        binding instanceof SingletonBinding ? null : binding.container.current.get(target);
    if (current != null) {
      return binding.get(current);
    }
    if (target.needsScope) {
      binding.container.checkOpen();
      throw new ResolutionException(
          this
              + " needs a scope, but none is current on thread "
              + QualifierValue.quote(Thread.currentThread().getName())
              + ". Call it inside container.inScope(...), scope.activate() or scope.wrap(...).");
    }
    return binding.get();
  }

  @Override
  public String toString() {
    return target.key.toString();
  }
}
