/** Stage one: what the user registered, unchecked. */
@NullMarked
package dev.tenon.internal.registration;

import org.jspecify.annotations.NullMarked;
