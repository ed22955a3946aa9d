/** Stage two: registrations linked into a graph, and checked. Runs no constructor or factory. */
@NullMarked
package dev.tenon.internal.graph;

import org.jspecify.annotations.NullMarked;
