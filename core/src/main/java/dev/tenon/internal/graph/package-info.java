/**
 * The model: services, their dependencies and the calls that create them. Immutable once linked.
 */
@NullMarked
package dev.tenon.internal.graph;

import org.jspecify.annotations.NullMarked;
