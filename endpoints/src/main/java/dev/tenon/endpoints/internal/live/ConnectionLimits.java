package dev.tenon.endpoints.internal.live;

import java.time.Duration;

/**
 * The limits of long-lived connections.
 *
 * @param heartbeat how long a stream or a WebSocket may be silent
 * @param sendTimeout how long a client may take no output
 * @param socketIdle how long a WebSocket may go without a message in either direction
 * @param blockingStreams how many blocking streams may be open
 */
public record ConnectionLimits(
    Duration heartbeat, Duration sendTimeout, Duration socketIdle, int blockingStreams) {
  /** The output that may wait for one client, besides the message or item in hand. */
  public static final int QUEUED_BYTES = 4 << 20;

  /** How long a stream may be silent before Tenon itself acts, with a margin for the clock. */
  Duration longestSilence() {
    Duration longer = heartbeat.compareTo(sendTimeout) > 0 ? heartbeat : sendTimeout;
    return Duration.ofSeconds(Math.min(longer.toSeconds(), Integer.MAX_VALUE) + 2);
  }
}
