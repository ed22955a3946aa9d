/** Turns the parts of a request into the values that injection points ask for. */
@NullMarked
package dev.tenon.endpoints.internal.binding;

import org.jspecify.annotations.NullMarked;
