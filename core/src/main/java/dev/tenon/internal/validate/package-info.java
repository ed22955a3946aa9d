/** The checks of a linked graph, one class for each. */
@NullMarked
package dev.tenon.internal.validate;

import org.jspecify.annotations.NullMarked;
