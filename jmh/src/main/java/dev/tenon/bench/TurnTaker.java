package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/**
 * The JVM of one contender in {@link PairedTurns}. It reads milliseconds, works that long, and
 * prints the nanoseconds of a call.
 */
final class TurnTaker {
  private static final int BATCH = Integer.getInteger("batch", 500);
  private static final int WARM_UP_TURN_MILLIS = 200;

  /** For how many turns the JIT must have been nearly idle, and the most that a warm-up takes. */
  private static final int QUIET_TURNS = Integer.getInteger("quietTurns", 2);

  private static final int LONGEST_WARM_UP_TURNS = 20 * QUIET_TURNS;

  private static final String NAME = System.getProperty("work");
  private static final Object CONTENDER = newContender();

  // A constant, so that the JIT calls the work directly.
  private static final MethodHandle WORK = findWork();

  /** A contender may be its own clock. */
  private static final LongSupplier CLOCK =
      CONTENDER instanceof LongSupplier own ? own : System::nanoTime;

  private TurnTaker() {}

  private static Object newContender() {
    try {
      return Class.forName(NAME.substring(0, NAME.lastIndexOf('.'))).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(NAME, e);
    }
  }

  private static MethodHandle findWork() {
    try {
      return MethodHandles.lookup()
          .bind(
              CONTENDER,
              NAME.substring(NAME.lastIndexOf('.') + 1),
              MethodType.methodType(Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(NAME, e);
    }
  }

  /** Never inlined, so that its result escapes: see the flags in {@link PairedTurns}. */
  private static Object once() throws Throwable {
    return (Object) WORK.invokeExact();
  }

  private static void batch() throws Throwable {
    for (int i = 0; i < BATCH; i++) {
      requireNonNull(once());
    }
  }

  private static double turn(long millis) throws Throwable {
    long start = CLOCK.getAsLong();
    long calls = 0;
    long elapsed;
    do {
      batch();
      calls += BATCH;
      elapsed = CLOCK.getAsLong() - start;
    } while (elapsed < millis * 1_000_000);
    return (double) elapsed / calls;
  }

  /** Works until the JIT has been nearly idle for some turns. */
  private static void warmUp() throws Throwable {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    for (int turns = 0, idle = 0; idle < QUIET_TURNS && turns < LONGEST_WARM_UP_TURNS; turns++) {
      long before = jit.getTotalCompilationTime();
      var unused = turn(WARM_UP_TURN_MILLIS);
      idle = jit.getTotalCompilationTime() - before < 10 ? idle + 1 : 0;
    }
  }

  public static void main(String[] arguments) throws Throwable {
    warmUp();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      System.out.println(turn(Long.parseLong(line)));
    }
  }
}
