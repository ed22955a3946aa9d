package dev.tenon;

import java.util.ArrayList;
import java.util.List;

/** Records what the services of a random graph do, and throws at one chosen event. */
public final class World {
  /** An object of a random graph. */
  public interface Thing {
    String name();

    Object[] parts();
  }

  final List<String> events = new ArrayList<>();
  int failAt = -1;

  public void event(String what, Throwable seen) {
    events.add(
        what
            + " saw "
            + (seen == null
                ? null
                : seen instanceof TeardownException ? "abandoned" : seen.getMessage()));
    if (events.size() - 1 == failAt) {
      throw new IllegalStateException(what);
    }
  }

  /** What every constructor and factory that is not plain does. */
  public void create(String name, Teardown teardown) {
    if (teardown != null) {
      teardown.onComplete(failure -> event("complete " + name, failure));
      teardown.onClose(failure -> event("hook " + name, failure));
    }
    event("make " + name, null);
  }
}
