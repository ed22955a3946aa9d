/** One scope for each servlet request. Start at {@link dev.tenon.servlet.ScopeFilter}. */
@NullMarked
package dev.tenon.servlet;

import org.jspecify.annotations.NullMarked;
