package dev.tenon.internal.runtime;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the stage of an asynchronous factory comes to. */
public final class AsyncResult {
  private record Result(@Nullable Object value, @Nullable Throwable failure) {}

  private final CompletableFuture<Result> result = new CompletableFuture<>();

  AsyncResult(CompletionStage<?> stage) {
    stage.whenComplete(
        (value, failure) ->
            result.complete(
                new Result(
                    value,
                    failure instanceof CompletionException && failure.getCause() != null
                        ? failure.getCause()
                        : failure)));
  }

  public boolean isDone() {
    return result.isDone();
  }

  /** What the stage failed with; null if it has not. */
  public @Nullable Throwable failure() {
    return isDone() ? result.join().failure : null;
  }

  /** The value of a stage that is done. */
  @Nullable Object value() {
    return result.join().value;
  }

  /** Passes the value, or null after a failure, on whichever thread has it first. */
  void whenDone(Consumer<@Nullable Object> action) {
    var unused = result.thenAccept(done -> action.accept(done.value));
  }

  /** Returns once one of these is done. */
  public static void awaitAny(List<AsyncResult> deliveries) throws InterruptedException {
    CountDownLatch any = new CountDownLatch(1);
    for (AsyncResult delivery : deliveries) {
      delivery.whenDone(value -> any.countDown());
    }
    LatchBlocker.await(any);
  }
}
