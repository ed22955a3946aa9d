/** Runs unchanged Guice modules on Tenon. Start at {@link dev.tenon.guice.TenonGuice}. */
@NullMarked
package dev.tenon.guice;

import org.jspecify.annotations.NullMarked;
