package dev.tenon.endpoints.internal.binding;

import java.util.Locale;

/** The part of a request that holds a text value. */
public enum RequestPart {
  PATH,
  QUERY,
  HEADER,
  COOKIE,
  /** A field of a form. */
  BODY;

  /** Returns its name in a problem's location, and in OpenAPI. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
