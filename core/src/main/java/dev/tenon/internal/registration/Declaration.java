package dev.tenon.internal.registration;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import org.jspecify.annotations.Nullable;

/**
 * One registration.
 *
 * @param lifetime null where it follows from other registrations
 */
public record Declaration(
    Key<?> key, @Nullable Lifetime lifetime, BindingTarget target, RegistrationSource source) {}
