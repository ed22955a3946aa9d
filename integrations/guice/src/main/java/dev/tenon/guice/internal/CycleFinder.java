package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Marks the bindings that can lead back to themselves, providers included. It is Tarjan's
 * algorithm.
 */
final class CycleFinder {
  private static final int PLACED = Integer.MAX_VALUE;

  private record Visit(ResolvedBinding binding, int number, Iterator<ResolvedBinding> rest) {}

  private final Map<ResolvedBinding, Integer> low = new HashMap<>();
  private final Deque<ResolvedBinding> unplaced = new ArrayDeque<>();
  private final Deque<Visit> path = new ArrayDeque<>();

  private CycleFinder() {}

  static void mark(List<ResolvedBinding> bindings) {
    CycleFinder finder = new CycleFinder();
    for (ResolvedBinding binding : bindings) {
      if (!finder.low.containsKey(binding)) {
        finder.search(binding);
      }
    }
  }

  private void search(ResolvedBinding start) {
    enter(start);
    while (!path.isEmpty()) {
      Visit visit = path.element();
      if (!visit.rest.hasNext()) {
        leave(path.pop());
        continue;
      }
      ResolvedBinding next = visit.rest.next();
      next.isCyclic |= next == visit.binding;
      Integer known = low.get(next);
      if (known != null) {
        low.merge(visit.binding, known, Math::min);
      } else if (next.resolver == null) {
        // One that is in use was linked earlier, and cannot lead to a new one.
        enter(next);
      }
    }
  }

  private void enter(ResolvedBinding binding) {
    List<Step> steps = binding.pending != null ? binding.pending.members.steps : binding.steps;
    path.push(new Visit(binding, low.size(), Step.reachedBy(steps).iterator()));
    low.put(binding, low.size());
    unplaced.push(binding);
  }

  private void leave(Visit visit) {
    int lowest = requireNonNull(low.get(visit.binding));
    if (lowest < visit.number) {
      low.merge(path.element().binding, lowest, Math::min);
      return;
    }
    boolean alone = unplaced.element() == visit.binding;
    for (ResolvedBinding member = null; member != visit.binding; ) {
      member = unplaced.pop();
      member.isCyclic |= !alone;
      low.put(member, PLACED);
    }
  }
}
