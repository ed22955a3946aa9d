/** Joins the four stages into the public builder and container. */
@NullMarked
package dev.tenon.internal.assembly;

import org.jspecify.annotations.NullMarked;
