/** Finds what is wrong with request values, and collects it for a 422. */
@NullMarked
package dev.tenon.endpoints.internal.validation;

import org.jspecify.annotations.NullMarked;
