package dev.tenon.internal.support;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import java.util.function.Consumer;

/** Adds registrations at each {@code build()}, when it can see all the others. */
public interface BuilderExtension {
  /**
   * Holds a key's place until build, as its instance, so that the last registration of a key wins.
   */
  Object PLACEHOLDER = new Object();

  /**
   * Registers into a copy of the builder.
   *
   * @return what to do with the new container, before its eager singletons are created
   */
  Consumer<Container> prepare(ContainerBuilder builder);
}
