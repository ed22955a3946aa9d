package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.support.MemberAccess;
import java.util.HashMap;
import java.util.Map;

/** Sorts a container's calls into batches, by package. */
final class InvokerBatches {
  private final Map<String, InvokerBatch> filling = new HashMap<>();
  private final MemberAccess access;
  private final int reflectiveCalls;

  InvokerBatches(MemberAccess access, int reflectiveCalls) {
    this.access = access;
    this.reflectiveCalls = reflectiveCalls;
  }

  InvokerBatch batchFor(Invocation invocation) {
    Class<?> home = invocation.member() == null ? null : invocation.member().getDeclaringClass();
    String name = home == null ? "." : home.getPackageName();
    InvokerBatch batch = filling.get(name);
    if (batch == null
        || batch.isFull()
        || (home != null && home.getClassLoader() != requireNonNull(batch.home).getClassLoader())) {
      batch = new InvokerBatch(home, access, reflectiveCalls);
      filling.put(name, batch);
    }
    return batch;
  }
}
