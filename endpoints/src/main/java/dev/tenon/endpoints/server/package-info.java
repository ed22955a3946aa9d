/**
 * Declares an application's routes with {@link dev.tenon.endpoints.server.Endpoints}, and serves
 * them.
 */
@NullMarked
package dev.tenon.endpoints.server;

import org.jspecify.annotations.NullMarked;
