/**
 * Stage three: each service as a tree of operations over method handles. A tree runs as it is until
 * it is hot, and is then written out as a hidden class.
 */
@NullMarked
package dev.tenon.internal.plan;

import org.jspecify.annotations.NullMarked;
