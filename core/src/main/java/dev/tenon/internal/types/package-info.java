/** Generic types and qualifiers as comparable values. Depends on nothing else in Tenon. */
@NullMarked
package dev.tenon.internal.types;

import org.jspecify.annotations.NullMarked;
