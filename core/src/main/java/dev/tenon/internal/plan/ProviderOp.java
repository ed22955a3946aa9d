package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.InjectedProvider;
import dev.tenon.internal.runtime.TeardownOwner;
import jakarta.inject.Provider;
import org.jspecify.annotations.Nullable;

/** Gives a provider that is tied to the scope. */
final class ProviderOp extends Op {
  private final InjectedProvider.Target target;

  ProviderOp(InjectedProvider.Target target) {
    this.target = target;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return target.providerFor(owner);
  }

  @Override
  void emit(PlanEmitter out) {
    out.push(target, InjectedProvider.Target.class);
    out.loadOwner().call(RuntimeMethods.PROVIDER);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }

  @Override
  Class<?> resultClass() {
    return Provider.class;
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
