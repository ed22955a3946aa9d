/** Jackson, set up to misread nothing, and the shapes that it gives Java types. */
@NullMarked
package dev.tenon.endpoints.internal.json;

import org.jspecify.annotations.NullMarked;
