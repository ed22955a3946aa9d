package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import org.jspecify.annotations.Nullable;

/** One teardown action in a chain, which runs from its head. */
abstract class TeardownStep {
  final ServiceGraph.Service service;
  @Nullable TeardownStep next;

  TeardownStep(ServiceGraph.Service service, @Nullable TeardownStep next) {
    this.service = service;
    this.next = next;
  }

  abstract void run(@Nullable Throwable outcome) throws Exception;

  final TeardownStep last() {
    TeardownStep last = this;
    while (last.next != null) {
      last = last.next;
    }
    return last;
  }

  /** Runs a user's hook. */
  static final class HookStep extends TeardownStep {
    private Teardown.Hook hook;

    HookStep(Teardown.Hook hook, ServiceGraph.Service service, @Nullable TeardownStep next) {
      super(service, next);
      this.hook = hook;
    }

    /** Has the hook see {@code cause} where it would have seen success. */
    void markFailed(Throwable cause) {
      Teardown.Hook original = hook;
      hook = outcome -> original.run(outcome != null ? outcome : cause);
    }

    @Override
    void run(@Nullable Throwable outcome) throws Exception {
      hook.run(outcome);
    }
  }
}
