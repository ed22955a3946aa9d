/** The OpenAPI 3.1 document, and the page that shows it. */
@NullMarked
package dev.tenon.endpoints.internal.openapi;

import org.jspecify.annotations.NullMarked;
