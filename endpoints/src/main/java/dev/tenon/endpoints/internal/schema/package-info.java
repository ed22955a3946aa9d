/** The shapes that Jackson gives Java types, for checks, schemas and results. */
@NullMarked
package dev.tenon.endpoints.internal.schema;

import org.jspecify.annotations.NullMarked;
