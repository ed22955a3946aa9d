package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MemberCycleTest {
  record Journal(List<String> lines, Callable<?> duringInjection) {}

  interface Parent {}

  static class Owner implements Parent, AutoCloseable {
    @Inject Journal journal;
    final Pet pet;

    Owner(Pet pet) {
      this.pet = pet;
    }

    @PostConstruct
    void start() {
      journal.lines.add("started " + (pet.owner == this));
    }

    @Override
    public void close() {
      journal.lines.add("owner closed");
    }
  }

  static class Pet {
    Parent owner;

    Pet(Journal journal, Teardown teardown) {
      teardown.onClose(failure -> journal.lines.add("pet closed " + (failure != null)));
    }

    @Inject
    void adopt(Parent parent, Journal journal) throws Exception {
      journal.duringInjection.call();
      owner = parent;
    }
  }

  private final List<String> lines = new CopyOnWriteArrayList<>();

  private ContainerBuilder builder(Lifetime lifetime, Callable<?> duringInjection) {
    return Container.builder()
        .addInstance(Journal.class, new Journal(lines, duringInjection))
        .add(Owner.class)
        .add(Pet.class)
        .alias(Parent.class, Owner.class)
        .onRegistration(
            each -> each.implementation().ifPresent(type -> each.setLifetime(lifetime)));
  }

  @Test
  void withoutTheOptionTheErrorNamesIt() {
    assertThatThrownBy(builder(Lifetime.SINGLETON, () -> 0)::build)
        .hasMessageContaining("allowMemberCycles()");
  }

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void theObjectsKnowEachOtherAndAreClosedOnce(Lifetime lifetime) {
    try (Container container = builder(lifetime, () -> 0).allowMemberCycles().build();
        Scope scope = container.openScope()) {
      Pet pet = scope.get(Pet.class);
      assertThat(((Owner) pet.owner).pet).isSameAs(pet);
      if (lifetime != Lifetime.TRANSIENT) {
        assertThat(scope.get(Parent.class)).isSameAs(pet.owner);
      }
      scope.complete();
    }
    assertThat(lines).containsExactly("started true", "owner closed", "pet closed false");
  }

  @Test
  void compiledPlansGiveTheSame() {
    Container container =
        builder(Lifetime.SCOPED, () -> 0).allowMemberCycles().confineScopes().build();
    for (int i = 0; i < Sources.HOT; i++) {
      container.inScope(
          scope -> assertThat(scope.get(Owner.class).pet).isSameAs(scope.get(Pet.class)));
    }
  }

  @Test
  void aFailureDiscardsTheWholeCycle() {
    AtomicInteger attempts = new AtomicInteger();
    Container container =
        builder(Lifetime.SINGLETON, () -> 1 / attempts.getAndIncrement())
            .allowMemberCycles()
            .build();
    assertThatThrownBy(() -> container.get(Owner.class)).isInstanceOf(RuntimeException.class);
    assertThat(lines).contains("pet closed true");
    assertThat(container.get(Pet.class).owner).isSameAs(container.get(Owner.class));
  }

  @Test
  void aThreadThatEntersAtTheOtherEndWaitsForTheWholeCycle() throws Exception {
    CountDownLatch injecting = new CountDownLatch(1);
    AtomicReference<Thread> second = new AtomicReference<>();
    Container container =
        builder(
                Lifetime.SINGLETON,
                () -> {
                  injecting.countDown();
                  while (second.get() == null || second.get().getState() == Thread.State.RUNNABLE) {
                    Thread.onSpinWait();
                  }
                  return 0;
                })
            .allowMemberCycles()
            .build();
    FutureTask<Owner> first = new FutureTask<>(() -> container.get(Owner.class));
    new Thread(first).start();
    injecting.await();
    second.set(Thread.currentThread());
    assertThat(container.get(Pet.class).owner).isSameAs(first.get());
  }

  record Hen(Egg egg) {}

  record Egg(Hen hen) {}

  @Test
  void aCycleOfConstructorsIsStillAnError() {
    assertThatThrownBy(Container.builder().add(Hen.class).add(Egg.class).allowMemberCycles()::build)
        .hasMessageContaining("Hen → Egg → Hen");
  }

  @Test
  void aCycleOfTwoLifetimesIsStillAnError() {
    ContainerBuilder builder =
        Container.builder()
            .addInstance(Journal.class, new Journal(lines, () -> 0))
            .addScoped(Parent.class, Owner.class)
            .add(Pet.class);
    assertThatThrownBy(builder.allowMemberCycles()::build)
        .hasMessageContaining("classes of one lifetime");
  }
}
