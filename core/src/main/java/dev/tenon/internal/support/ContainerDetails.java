package dev.tenon.internal.support;

import dev.tenon.Container;

/** What a container offers Tenon's other modules, beyond the public API. */
public interface ContainerDetails {
  /**
   * Has another container, whose services use this one's, closed before this one's singletons. Call
   * it before that container is used.
   */
  void addDependent(Container dependent);
}
