/**
 * Joins routes to a container: checks them against its graph, matches requests, and calls handlers.
 */
@NullMarked
package dev.tenon.endpoints.internal.dispatch;

import org.jspecify.annotations.NullMarked;
