/** Reads the parts of a request, strictly and within limits. */
@NullMarked
package dev.tenon.endpoints.internal.request;

import org.jspecify.annotations.NullMarked;
