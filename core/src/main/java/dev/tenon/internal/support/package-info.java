/** Helpers and contracts that Tenon's own modules share. It is exported to those alone. */
@NullMarked
package dev.tenon.internal.support;

import org.jspecify.annotations.NullMarked;
