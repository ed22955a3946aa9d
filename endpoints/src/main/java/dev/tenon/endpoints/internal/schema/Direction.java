package dev.tenon.endpoints.internal.schema;

/** Whether a shape says how a type is read, or how it is written. */
public enum Direction {
  INPUT,
  OUTPUT
}
