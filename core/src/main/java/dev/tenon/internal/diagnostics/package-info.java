/** Collects errors, and words them: paths through the graph, and suggested fixes. */
@NullMarked
package dev.tenon.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
