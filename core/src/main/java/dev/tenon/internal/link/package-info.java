/**
 * Turns registrations into the graph: applies overrides, chooses constructors and members, and
 * resolves each dependency.
 */
@NullMarked
package dev.tenon.internal.link;

import org.jspecify.annotations.NullMarked;
