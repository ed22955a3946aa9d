/**
 * What controllers and their dependencies are written with. To serve them, see {@code
 * dev.tenon.endpoints.server.Endpoints}.
 *
 * <p>A request value can be injected into a handler, and into the constructor, field or
 * {@code @Provides} parameter of any scoped or transient service that a route reaches.
 */
@NullMarked
package dev.tenon.endpoints;

import org.jspecify.annotations.NullMarked;
