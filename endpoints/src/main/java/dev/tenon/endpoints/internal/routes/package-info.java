/**
 * Finds the routes of controllers, checks them against the graph, matches requests, and calls
 * handlers.
 */
@NullMarked
package dev.tenon.endpoints.internal.routes;

import org.jspecify.annotations.NullMarked;
