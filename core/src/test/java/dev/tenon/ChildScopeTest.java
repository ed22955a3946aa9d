package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChildScopeTest {
  private final List<String> log = new CopyOnWriteArrayList<>();

  record Socket(String name, List<String> log) implements AutoCloseable {
    @Override
    public void close() {
      log.add("socket closed");
    }
  }

  record Transaction(String name, Socket socket, Teardown teardown) implements AutoCloseable {
    Transaction {
      teardown.onComplete(
          failure -> socket.log.add(name + (failure == null ? " commit" : " rollback")));
    }

    @Override
    public void close() {
      socket.log.add(name + " closed");
    }
  }

  private ContainerBuilder app(Tier tier) {
    return tier.builder()
        .addInstance(new Key<List<String>>() {}, log)
        .addScopeInput(String.class)
        .addScoped(Socket.class)
        .addScoped(Transaction.class)
        .alias(AutoCloseable.class, Socket.class)
        .addTransient(Object.class, Factory.of(Socket.class, socket -> socket))
        .inherit(AutoCloseable.class);
  }

  private Scope parent() {
    return app(Tier.INTERPRETED).build().openScope().set(String.class, "parent");
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aChildHasItsOwnServicesButSharesInheritedOnesAndInputs(Tier tier) {
    Container container = app(tier).build().toBuilder().build();
    assertThat(container.graph().toMermaid()).contains("Socket (scoped, inherited)");
    Scope parent = container.openScope().set(String.class, "parent");
    try (Scope child = parent.openChild().set(String.class, "child");
        Scope grandchild = child.openChild()) {
      Transaction transaction = grandchild.get(Transaction.class);
      assertThat(transaction.name()).isEqualTo("child");
      assertThat(transaction.socket().name()).isEqualTo("parent");
      assertThat(transaction.socket()).isSameAs(parent.get(Socket.class));
      assertThat(grandchild.get(Object.class)).isSameAs(child.get(Socket.class));
      assertThatThrownBy(() -> grandchild.set(String.class, "late"))
          .hasMessageContaining("set already");
      grandchild.complete();
    }
    assertThat(log).containsExactly("child commit", "child closed");
    parent.close();
    assertThat(log).endsWith("socket closed").hasSize(3);
    assertThatThrownBy(parent::openChild).hasMessageContaining("scope is closed");
    assertThatThrownBy(() -> container.openScope().openChild().get(String.class))
        .hasMessageContaining("is not set");
  }

  @Test
  void closingAParentFirstClosesItsOpenChildrenAsFailed() {
    Scope parent = parent();
    parent.get(Transaction.class);
    List<Scope> children = new ArrayList<>();
    for (String name : List.of("a", "b", "c", "d")) {
      children.add(parent.openChild().set(String.class, name));
      children.get(children.size() - 1).get(Transaction.class);
    }
    for (int done : List.of(1, 3)) {
      children.get(done).complete();
      children.get(done).close();
    }
    log.clear();
    parent.complete();
    parent.close();
    assertThat(String.join(", ", log))
        .isEqualTo(
            "parent commit, c rollback, c closed, a rollback, a closed, parent closed, socket closed");
    assertThatThrownBy(children.get(0)::complete).hasMessageContaining("after close()");
  }

  @Test
  void aParentIsNotClosedUnderAChildsCommit() throws Exception {
    Scope parent = parent();
    Scope child = parent.openChild().set(String.class, "child");
    var proceed = new CountDownLatch(1);
    child.get(Transaction.class).teardown().onComplete(failure -> proceed.await());
    var committing =
        Threads.blocked(
            () -> {
              child.complete();
              return null;
            });
    parent.close();
    parent.close();
    assertThat(log).isEmpty();
    assertThatThrownBy(parent::complete).hasMessageContaining("after close()");
    proceed.countDown();
    committing.get();
    assertThat(log).containsExactly("child commit", "child closed", "socket closed");
  }

  @Test
  @Tag("slow")
  void aMillionClosedChildrenAreForgotten() {
    Scope parent = parent();
    Scope held = parent.openChild();
    List<WeakReference<Scope>> samples = new ArrayList<>();
    for (int i = 0; i < 1_000_000; i++) {
      try (Scope child = parent.openChild()) {
        child.get(Socket.class);
        if (i % 111_111 == 0) {
          samples.add(new WeakReference<>(child));
          held.close();
        }
      }
    }
    samples.forEach(Sources::assertCollected);
    assertThatThrownBy(held::openChild).hasMessageContaining("scope is closed");
    assertThat(parent.get(Socket.class).name()).isEqualTo("parent");
  }

  @Test
  void childrenNestAtMost64Deep() {
    Scope scope = parent();
    for (int i = 0; i < 64; i++) {
      scope = scope.openChild();
    }
    assertThat(scope.get(Transaction.class).name()).isEqualTo("parent");
    assertThatThrownBy(scope::openChild).hasMessageContaining("at most 64 deep");
  }

  @Test
  void onlyAScopedServiceCanBeInherited() {
    assertThatThrownBy(
            app(Tier.INTERPRETED).inherit(Long.class).inherit(Object.class).inherit(String.class)
                ::build)
        .hasMessageContainingAll(
            "3 problems", "Long, which is inherited at", "Object is inherited at");
  }
}
