/** The little of the class-file format that Tenon needs. Depends on nothing else in Tenon. */
@NullMarked
package dev.tenon.internal.bytecode;

import org.jspecify.annotations.NullMarked;
