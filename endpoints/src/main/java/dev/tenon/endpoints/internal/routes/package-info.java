/** Reads the routes that controllers declare. */
@NullMarked
package dev.tenon.endpoints.internal.routes;

import org.jspecify.annotations.NullMarked;
