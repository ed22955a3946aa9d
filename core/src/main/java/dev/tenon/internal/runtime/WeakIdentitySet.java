package dev.tenon.internal.runtime;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A concurrent set that compares by identity, and keeps no object alive. */
final class WeakIdentitySet {
  private final Set<Reference<?>> members = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  /** Returns whether the object is new here. */
  boolean add(Object object) {
    for (Reference<?> stale; (stale = collected.poll()) != null; ) {
      members.remove(stale);
    }
    return members.add(new Member(object, collected));
  }

  boolean contains(Object object) {
    return members.contains(new Member(object, collected));
  }

  void remove(Object object) {
    members.remove(new Member(object, collected));
  }

  private static final class Member extends WeakReference<Object> {
    private final int hash;

    Member(Object object, ReferenceQueue<Object> queue) {
      super(object, queue);
      hash = System.identityHashCode(object);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object object = get();
      return other == this
          || (object != null && other instanceof Member that && that.refersTo(object));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
