package dev.tenon.internal.support;

import dev.tenon.Container;

/**
 * Is injected like {@link Container}, but also where the user has registered some other container
 * under that key.
 */
public record OwnContainer(Container container) {}
