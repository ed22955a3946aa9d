/** Translates the elements that Guice records into Tenon's registrations. */
@NullMarked
package dev.tenon.guice.internal;

import org.jspecify.annotations.NullMarked;
