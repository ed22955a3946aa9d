package dev.tenon.internal.support;

import static java.util.Objects.requireNonNull;

import java.util.Locale;

/** Checks and normalizes the origins of cross-origin requests. */
public final class Origins {
  private Origins() {}

  /** Checks an origin that the application allows, and returns it as browsers send it. */
  public static String parse(String origin) {
    if (!requireNonNull(origin, "origin").matches("[A-Za-z][\\w+.-]*://[\\w.:\\[\\]-]+")) {
      throw new IllegalArgumentException(
          "An origin is written like https://app.example, with no path and no wildcard: " + origin);
    }
    return normalize(origin);
  }

  /** Returns an origin in lower case, and without its scheme's default port. */
  public static String normalize(String origin) {
    String lower = origin.toLowerCase(Locale.ROOT);
    return lower.replaceFirst(lower.startsWith("https:") ? ":443$" : ":80$", "");
  }
}
