package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A singleton's provider, on a thread that has opened a scope and not made it current. */
class AmbiguousScopeTest {
  static final class Transaction {}

  static final class Progress {}

  record Importer(
      Provider<Transaction> transaction, Provider<Progress> progress, Provider<String> user) {}

  private final Container container =
      Container.builder()
          .addScoped(Transaction.class)
          .addScoped(Progress.class)
          .inherit(Progress.class)
          .addScopeInput(String.class)
          .addSingleton(Importer.class)
          .build();
  private final Importer importer = container.get(Importer.class);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itThrowsUntilTheOtherScopeIsCurrentOrHasAnOutcome(boolean child) {
    try (Scope job = container.openScope();
        var current = job.activate();
        Scope item = child ? job.openChild() : container.openScope()) {
      assertThatThrownBy(importer.transaction::get)
          .isInstanceOf(ResolutionException.class)
          .hasMessageContainingAll("Provider<Transaction> is ambiguous", "inChild", "activate()");
      assertThatThrownBy(container::currentScope).hasMessageContaining("ambiguous");
      try (var chosen = item.activate()) {
        assertThat(importer.transaction.get()).isSameAs(item.get(Transaction.class));
      }
      assertThatThrownBy(importer.transaction::get).hasMessageContaining("ambiguous");

      item.complete();
      assertThat(importer.transaction.get()).isSameAs(job.get(Transaction.class));
    }
  }

  @Test
  void itGivesWhatBothScopesShare() {
    try (Scope job = container.openScope().set(String.class, "ada");
        var current = job.activate();
        Scope item = job.openChild()) {
      assertThat(importer.progress.get()).isSameAs(item.get(Progress.class));
      assertThat(importer.user.get()).isEqualTo("ada");

      item.set(String.class, "grace");
      assertThatThrownBy(importer.user::get).hasMessageContaining("ambiguous");
    }
  }

  @Test
  void aChildThatIsClosedOrGivenToATaskLeavesNoDoubt() throws Exception {
    try (Scope job = container.openScope();
        var current = job.activate();
        Scope item = job.openChild()) {
      job.openChild().close();
      var task = item.wrap(importer.transaction::get);

      assertThat(importer.transaction.get()).isSameAs(job.get(Transaction.class));
      assertThat(task.call()).isSameAs(item.get(Transaction.class));
    }
  }
}
