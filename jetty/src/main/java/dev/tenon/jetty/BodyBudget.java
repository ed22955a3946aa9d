package dev.tenon.jetty;

import org.jspecify.annotations.Nullable;

/**
 * Counts the bytes of all buffered request bodies. Large bodies cannot take the last quarter of the
 * memory, or the last part of the total, so stalled uploads leave room for ordinary requests.
 */
final class BodyBudget {
  private static final long MEMORY_BYTES = 32 << 20;
  private static final long DEFAULT_TOTAL_BYTES = 1 << 30;
  private static final long SMALL_BODY_BYTES = 16 << 10;

  private final @Nullable Long configuredTotal;
  private long inMemory;
  private long total;

  BodyBudget(@Nullable Long configuredTotal) {
    this.configuredTotal = configuredTotal;
  }

  /** Takes {@code bytes} of the total for a body that has {@code held} so far. */
  synchronized boolean reserve(long bytes, long held, long bodyLimit) {
    long max =
        configuredTotal != null
            ? configuredTotal
            : Math.max(DEFAULT_TOTAL_BYTES, Math.min(bodyLimit, Long.MAX_VALUE / 10) * 10);
    if (total + bytes
        > max - (held + bytes > SMALL_BODY_BYTES ? Math.min(max, MEMORY_BYTES) / 4 : 0)) {
      return false;
    }
    total += bytes;
    return true;
  }

  /** Lets bytes that are reserved stay in memory, if there is room. */
  synchronized boolean reserveMemory(long bytes, long held) {
    if (inMemory + bytes
        > MEMORY_BYTES - (held + bytes > SMALL_BODY_BYTES ? MEMORY_BYTES / 4 : 0)) {
      return false;
    }
    inMemory += bytes;
    return true;
  }

  synchronized void release(long bytes, long ofThemInMemory) {
    total -= bytes;
    inMemory -= ofThemInMemory;
  }
}
