/** Turns a request's parts into the checked values that injection points ask for. */
@NullMarked
package dev.tenon.endpoints.internal.values;

import org.jspecify.annotations.NullMarked;
