package dev.tenon.internal.registration;

import dev.tenon.Key;
import org.jspecify.annotations.Nullable;

/** One element of a list, or with a name, of a map. */
public record CollectionContribution(
    Key<?> collection, @Nullable String name, Key<?> target, RegistrationSource source) {}
