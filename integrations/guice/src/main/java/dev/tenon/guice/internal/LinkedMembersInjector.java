package dev.tenon.guice.internal;

import com.google.inject.MembersInjector;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Injects the members of one type into existing objects. */
record LinkedMembersInjector(Supplier<ResolvedBinding> members, Interpreter interpreter)
    implements MembersInjector<Object> {
  @Override
  public void injectMembers(@Nullable Object instance) {
    if (instance != null) {
      try {
        interpreter.inject(members.get(), instance);
      } catch (RuntimeException | Error failure) {
        throw ProvisionErrors.wrap(failure, members.get());
      }
    }
  }
}
