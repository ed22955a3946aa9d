/**
 * Stage four: slots, holders and teardown. Every rule of lifetime and ownership lives here; plans
 * only call these in order.
 */
@NullMarked
package dev.tenon.internal.runtime;

import org.jspecify.annotations.NullMarked;
