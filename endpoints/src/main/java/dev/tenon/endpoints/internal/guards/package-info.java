/** Decides which guards a route runs, and refuses those that could not run. */
@NullMarked
package dev.tenon.endpoints.internal.guards;

import org.jspecify.annotations.NullMarked;
