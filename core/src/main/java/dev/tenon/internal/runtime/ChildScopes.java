package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists the open children of one scope. The monitor guards the list, and no user code runs under
 * it.
 */
final class ChildScopes {
  /** A child's place in the list. */
  static final class Link {
    final DefaultScope parent;
    private @Nullable DefaultScope child;
    private @Nullable Link older;
    private @Nullable Link younger;

    Link(DefaultScope parent) {
      this.parent = parent;
    }
  }

  private @Nullable Link youngest;
  private boolean draining;

  /** Throws if the parent is closing. Its closer sets that flag before it reads this list. */
  synchronized void add(Link link, DefaultScope child) {
    link.parent.checkOpen();
    link.child = child;
    link.older = youngest;
    if (youngest != null) {
      youngest.younger = link;
    }
    youngest = link;
  }

  /** Returns whether this was the last child of a parent that waits to close. */
  synchronized boolean remove(Link link) {
    if (link.child == null) {
      return false;
    }
    if (link.younger == null) {
      youngest = link.older;
    } else {
      link.younger.older = link.older;
    }
    if (link.older != null) {
      link.older.younger = link.younger;
    }
    // A closed child that is still held must not hold its siblings.
    link.child = null;
    link.older = null;
    link.younger = null;
    return draining && youngest == null;
  }

  /** Returns the open children, newest first. */
  synchronized List<DefaultScope> open() {
    List<DefaultScope> children = new ArrayList<>();
    for (Link link = youngest; link != null; link = link.older) {
      children.add(requireNonNull(link.child));
    }
    return children;
  }

  /** As {@link #open}. The last of those to close goes on to close the parent. */
  synchronized List<DefaultScope> beginDrain() {
    List<DefaultScope> children = open();
    draining = true;
    return children;
  }
}
