/** Writes results and errors, in step with the scope's two phases. */
@NullMarked
package dev.tenon.endpoints.internal.response;

import org.jspecify.annotations.NullMarked;
