package dev.tenon.internal.support;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;

/** What a container offers Tenon's other modules, beyond the public API. */
public interface ContainerDetails {
  /** Whether the key is registered, or is another form of a list or a map that is. */
  boolean provides(Key<?> key);

  /** Returns a builder without services, which refuses and allows what this container's did. */
  ContainerBuilder dependentBuilder();

  /**
   * Has another container, whose services use this one's, closed before this one's singletons. Call
   * it before that container is used.
   */
  void addDependent(Container dependent);
}
