package dev.tenon.stress;

import dev.tenon.Scope;
import dev.tenon.stress.Services.Tally;
import java.lang.reflect.Field;
import java.util.concurrent.ThreadLocalRandom;
import org.atinject.tck.auto.Engine;
import org.jspecify.annotations.Nullable;

/**
 * A scope whose lock is biased to one actor, and which the other gets without {@code wrap}. The two
 * leave the meeting together, so that the take-over falls among the opener's first steps.
 */
final class Meeting {
  private static final Object BIAS;
  private static final Field PAUSE;

  static {
    try {
      Field bias = Engine.class.getDeclaredField("bias");
      bias.setAccessible(true);
      BIAS = bias.get(Services.HOT);
      PAUSE = BIAS.getClass().getDeclaredField("pause");
      PAUSE.setAccessible(true);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The bias has moved.", e);
    }
  }

  final Tally tally = new Tally();
  private volatile boolean guestWaits;
  private volatile @Nullable Scope scope;

  Scope open() {
    while (!guestWaits) {
      Thread.onSpinWait();
    }
    try {
      // The last sample's take-over has paused the bias.
      PAUSE.setInt(BIAS, 0);
    } catch (IllegalAccessException e) {
      throw new LinkageError("pause", e);
    }
    Scope opened = Services.open(tally);
    scope = opened;
    for (int spins = ThreadLocalRandom.current().nextInt(24); spins > 0; spins--) {
      Thread.onSpinWait();
    }
    return opened;
  }

  Scope join() {
    guestWaits = true;
    Scope seen;
    while ((seen = scope) == null) {
      Thread.onSpinWait();
    }
    return seen;
  }
}
