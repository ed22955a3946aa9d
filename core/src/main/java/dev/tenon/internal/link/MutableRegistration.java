package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Registration;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.BindingTarget.SettingsTarget;
import dev.tenon.internal.registration.Declaration;
import java.util.Optional;

/** Lets a registration hook see and change a declaration. */
final class MutableRegistration implements Registration {
  Declaration declaration;
  private Lifetime lifetime;
  private final ErrorCollector errors;

  MutableRegistration(Declaration declaration, Lifetime lifetime, ErrorCollector errors) {
    this.declaration = declaration;
    this.lifetime = lifetime;
    this.errors = errors;
  }

  @Override
  public Key<?> key() {
    return declaration.key();
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  @Override
  public Optional<Class<?>> implementation() {
    return declaration.target() instanceof ConstructorTarget construct
        ? Optional.of(construct.implementation())
        : Optional.empty();
  }

  @Override
  public String site() {
    return declaration.source().toString();
  }

  @Override
  public void setLifetime(Lifetime newLifetime) {
    BindingTarget target = declaration.target();
    if (target instanceof InstanceTarget
        || target instanceof SettingsTarget
        || target instanceof ScopeInputTarget
        || declaration.lifetime() == null) {
      throw new IllegalStateException(
          key()
              + " is an instance, a scope input, an alias or a collection, so its lifetime cannot be set.");
    }
    lifetime = requireNonNull(newLifetime, "lifetime");
    set(target);
  }

  @Override
  public void setImplementation(Class<?> implementation) {
    set(new ConstructorTarget(requireNonNull(implementation, "implementation")));
  }

  @Override
  public void setFactory(Factory<?> factory) {
    set(new FactoryTarget(requireNonNull(factory, "factory")));
  }

  private void set(BindingTarget target) {
    declaration = new Declaration(key(), lifetime, target, declaration.source());
  }

  @Override
  public void reject(String reason) {
    errors.add(
        "A hook rejected "
            + key()
            + ", registered at "
            + site()
            + ".\n"
            + requireNonNull(reason, "reason"));
  }
}
