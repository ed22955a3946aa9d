package dev.tenon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Internals.Tier;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Resolves at each depth near the end of the stack, in a new JVM, where classes are still to be
 * initialized.
 */
class FullStackTest {
  static final class Resource implements AutoCloseable {
    static int opened;
    static int closed;

    Resource() {
      opened++;
    }

    @Override
    public void close() {
      closed++;
    }
  }

  record Orders(Resource resource, Teardown teardown) {}

  record Checkout(Orders orders) {}

  private static int attemptsLeft;

  @SuppressWarnings("InfiniteRecursion") // It is meant to fill the stack.
  private static void atEachDepth(Runnable work) {
    try {
      atEachDepth(work);
    } catch (StackOverflowError full) {
      // The deepest frames have no room even to begin.
    }
    if (attemptsLeft > 0) {
      attemptsLeft--;
      work.run();
    }
  }

  public static void main(String[] arguments) {
    Container container =
        Tier.valueOf(arguments[0])
            .builder()
            .addScoped(Resource.class)
            .addScoped(Orders.class)
            .addScoped(Checkout.class)
            .build();
    Scope retried = container.openScope();
    ScopeFunction<Checkout, RuntimeException> checkout = scope -> scope.get(Checkout.class);
    new Resource().close();
    for (Runnable work :
        List.<Runnable>of(() -> retried.get(Checkout.class), () -> container.inScope(checkout))) {
      attemptsLeft = 3_000;
      atEachDepth(work);
      work.run();
    }
    retried.complete();
    retried.close();
    container.close();
    System.out.print("left open: " + (Resource.opened - Resource.closed));
  }

  @ParameterizedTest
  @CsvSource({"INTERPRETED,-Xint", "COMPILED,-Xint", "COMPILED_MIDWAY,-Xmixed"})
  void nothingIsLeftOpenOrBroken(Tier tier, String mode) throws Exception {
    Process jvm = Sources.java(mode, FullStackTest.class.getName(), tier.name());
    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8)).isEqualTo("left open: 0");
  }
}
