package dev.tenon;

import dev.tenon.internal.assembly.DefaultContainerBuilder;

/** Steers what the container otherwise decides for itself. */
final class Internals {
  private Internals() {}

  /** How plans run. */
  enum Tier {
    INTERPRETED(Integer.MAX_VALUE),
    COMPILED(1),
    COMPILED_MIDWAY(20);

    private final int runs;

    Tier(int runs) {
      this.runs = runs;
    }

    ContainerBuilder builder() {
      return new DefaultContainerBuilder().compileAfter(runs);
    }
  }
}
