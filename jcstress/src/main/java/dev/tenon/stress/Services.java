package dev.tenon.stress;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.TenonException;
import dev.tenon.internal.assembly.DefaultContainerBuilder;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** The services that the races resolve, in containers whose plans are compiled already. */
final class Services {
  static final Key<Resource> OWN_RESOURCE = Key.named(Resource.class, "transient");
  static final Container HOT = hot(new DefaultContainerBuilder().compileAfter(1));
  static final Container CONFINED =
      hot(new DefaultContainerBuilder().compileAfter(1).confineScopes());

  private Services() {}

  /** Counts what happens in one scope or container. */
  static final class Tally {
    final AtomicInteger made = new AtomicInteger();
    final AtomicInteger closed = new AtomicInteger();
    final AtomicInteger completed = new AtomicInteger();
    volatile boolean closedTooSoon;
    volatile boolean committed;
  }

  /** Its field is not final, so unsafe publication would show. */
  @SuppressWarnings("FieldCanBeFinal")
  static final class Counted {
    int value;

    Counted(Tally tally) {
      tally.made.incrementAndGet();
      value = 42;
    }
  }

  static final class Plain {
    int value = 42;
  }

  /** The first attempt at it fails. */
  static final class Flaky {
    Flaky(Tally tally) {
      if (tally.made.getAndIncrement() == 0) {
        throw new ResolutionException("The first attempt fails.");
      }
    }
  }

  record Left(Plain plain, Counted counted) {}

  record Right(Counted counted, Plain plain) {}

  static final class Resource implements AutoCloseable {
    final Teardown teardown;
    private final Tally tally;

    Resource(Tally tally, Teardown teardown) {
      this.teardown = teardown;
      this.tally = tally;
      tally.made.incrementAndGet();
      teardown.onComplete(
          failure -> {
            tally.committed = failure == null;
            tally.completed.incrementAndGet();
          });
    }

    @Override
    public void close() {
      tally.closedTooSoon |= tally.completed.get() == 0;
      tally.closed.incrementAndGet();
    }
  }

  static Scope open(Tally tally) {
    return HOT.openScope().set(Tally.class, tally);
  }

  private static Container hot(ContainerBuilder builder) {
    // Abandoned scopes are the point here, not a mistake to warn of.
    java.util.logging.LogManager.getLogManager().reset();
    Container container =
        builder
            .addTransient(OWN_RESOURCE, Resource.class)
            .addScopeInput(Tally.class)
            .addScopeInput(String.class)
            .addScoped(Flaky.class)
            .addScoped(Counted.class)
            .addScoped(Plain.class)
            .addScoped(Left.class)
            .addScoped(Right.class)
            .addScoped(Resource.class)
            .build();
    for (int i = 0; i < 300; i++) {
      for (Class<?> type : List.of(Left.class, Right.class, Resource.class, Flaky.class)) {
        Tally tally = new Tally();
        tally.made.set(1);
        container.inScope(scope -> scope.set(Tally.class, tally).get(type));
      }
    }
    return container;
  }

  /** Reports creations, completions (or -1 if one came after the close) and closes. */
  static void count(Tally tally, IIII_Result r) {
    r.r2 = tally.made.get();
    r.r3 = tally.closedTooSoon ? -1 : tally.completed.get();
    r.r4 = tally.closed.get();
  }

  /** Returns 1 if the resolve succeeded, and 0 if it was refused. */
  static int attempt(Runnable resolve) {
    try {
      resolve.run();
      return 1;
    } catch (TenonException closed) {
      return 0;
    }
  }
}
