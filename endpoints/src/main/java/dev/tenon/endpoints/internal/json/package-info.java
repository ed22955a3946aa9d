/** Sets Jackson's mapper up, so that it misreads nothing and writes what is declared. */
@NullMarked
package dev.tenon.endpoints.internal.json;

import org.jspecify.annotations.NullMarked;
