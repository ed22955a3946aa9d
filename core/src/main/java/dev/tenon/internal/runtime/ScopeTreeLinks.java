package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parts of a scope that most scopes never need. Its lock guards them, unless noted. */
final class ScopeTreeLinks {
  final @Nullable DefaultScope parent;

  /** The newest open child. Through their links, the children form a list. */
  private @Nullable DefaultScope youngest;

  // Guarded by the parent's lock.
  private @Nullable DefaultScope older;
  private @Nullable DefaultScope younger;

  /** The entries' resources, once they are too many to scan. */
  @Nullable Set<Object> owned;

  ScopeTreeLinks(@Nullable DefaultScope parent) {
    this.parent = parent;
  }

  void add(DefaultScope child) {
    if (youngest != null) {
      of(child).older = youngest;
      of(youngest).younger = child;
    }
    youngest = child;
  }

  void remove(DefaultScope child) {
    ScopeTreeLinks links = of(child);
    if (links.younger == null) {
      youngest = links.older;
    } else {
      of(links.younger).older = links.older;
    }
    if (links.older != null) {
      of(links.older).younger = links.younger;
    }
    // A closed child that is still held must not hold its siblings.
    links.older = null;
    links.younger = null;
  }

  boolean hasChildren() {
    return youngest != null;
  }

  /** Newest first. */
  List<DefaultScope> children() {
    List<DefaultScope> children = new ArrayList<>();
    for (DefaultScope child = youngest; child != null; child = of(child).older) {
      children.add(child);
    }
    return children;
  }

  private static ScopeTreeLinks of(DefaultScope child) {
    return requireNonNull(child.extras);
  }
}
