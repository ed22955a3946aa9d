package dev.tenon.internal.registration;

import dev.tenon.Key;
import org.jspecify.annotations.Nullable;

/**
 * One element of a list, or with a name, of a map.
 *
 * @param target null if it only declares the collection
 */
public record CollectionContribution(
    Key<?> collection, @Nullable Object name, @Nullable Key<?> target, RegistrationSource source) {}
