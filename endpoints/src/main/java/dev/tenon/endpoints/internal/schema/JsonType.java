package dev.tenon.endpoints.internal.schema;

import java.util.Locale;

/** The types of JSON Schema. */
public enum JsonType {
  STRING,
  INTEGER,
  NUMBER,
  BOOLEAN,
  ARRAY,
  OBJECT,
  /** Anything, or whatever a union's variants are. */
  ANY;

  /** Returns the value of the keyword {@code type}. {@link #ANY} has none. */
  public String keyword() {
    return name().toLowerCase(Locale.ROOT);
  }
}
