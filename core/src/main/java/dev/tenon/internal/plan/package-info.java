/**
 * Turns each service into a tree of operations. The tree is interpreted, and its calls go through
 * generated invokers where access allows, and else through method handles. A hot tree is compiled
 * to a hidden class.
 */
@NullMarked
package dev.tenon.internal.plan;

import org.jspecify.annotations.NullMarked;
