package dev.tenon.guice.internal;

import com.google.inject.Binding;
import com.google.inject.spi.ProvisionListener;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one creation inside its binding's provision listeners, the first outermost. */
final class ListenedProvision extends ProvisionListener.ProvisionInvocation<Object> {
  private final ResolvedBinding binding;
  private final Supplier<@Nullable Object> creation;
  private int next;
  private @Nullable Object result;

  ListenedProvision(ResolvedBinding binding, Supplier<@Nullable Object> creation) {
    this.binding = binding;
    this.creation = creation;
  }

  @Nullable Object run() {
    int position = next++;
    if (position > binding.listeners.size()) {
      throw new IllegalStateException("Already provisioned in this listener.");
    }
    if (position == binding.listeners.size()) {
      result = creation.get();
    } else {
      binding.listeners.get(position).onProvision(this);
    }
    // A listener need not ask for the object.
    return next == position + 1 && position < binding.listeners.size() ? run() : result;
  }

  @Override
  public Binding<Object> getBinding() {
    return InjectorBinding.of(binding);
  }

  @Override
  public @Nullable Object provision() {
    try {
      return run();
    } catch (NullResult none) {
      throw none;
    } catch (RuntimeException failure) {
      throw ProvisionErrors.wrap(failure, binding);
    }
  }
}
