package dev.tenon.internal.registration;

import dev.tenon.Factory;

/**
 * Holds the state of a {@link Factory} where this package can read it, so that the public class
 * needs no accessor.
 */
public abstract class FactoryBase {
  final FactoryDefinition definition;

  protected FactoryBase(FactoryDefinition definition) {
    this.definition = definition;
  }
}
