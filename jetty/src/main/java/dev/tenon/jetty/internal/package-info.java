/** What a service loader must be able to reach. It is no API. */
@NullMarked
package dev.tenon.jetty.internal;

import org.jspecify.annotations.NullMarked;
