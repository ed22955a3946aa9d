package dev.tenon;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rules of lifetime and teardown, written as plainly as possible. */
final class Model {
  private static final class Made implements World.Thing, Teardown {
    final String name;
    Throwable failure;
    final List<Object> parts = new ArrayList<>();
    final Deque<Hook> completion = new ArrayDeque<>();
    final Deque<Hook> closing = new ArrayDeque<>();

    Made(String name) {
      this.name = name;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public Object[] parts() {
      return parts.toArray();
    }

    @Override
    public void onComplete(Hook hook) {
      completion.push(hook);
    }

    @Override
    public void onClose(Hook hook) {
      closing.push(hook);
    }
  }

  private final World world;
  private final Model root;
  private final Map<String, Made> cache = new HashMap<>();
  private final Deque<Made> newestFirst = new ArrayDeque<>();
  private Throwable outcome = new TeardownException("", null);

  /** A container if {@code root} is null, else one of its scopes. */
  Model(World world, Model root) {
    this.world = world;
    this.root = root == null ? this : root;
  }

  Object get(Blueprint service) {
    if (service.lifetime() == Lifetime.TRANSIENT) {
      return make(service);
    }
    Model owner = service.lifetime() == Lifetime.SINGLETON ? root : this;
    if (!owner.cache.containsKey(service.name())) {
      owner.cache.put(service.name(), owner.make(service));
    }
    return owner.cache.get(service.name());
  }

  private Made make(Blueprint service) {
    Made made = new Made(service.name());
    boolean fields = service.style() == Blueprint.Style.FIELDS;
    try {
      if (!fields) {
        fill(made, service);
      }
      if (service.style() != Blueprint.Style.PLAIN) {
        world.create(service.name(), service.hooks() ? made : null);
      }
      if (service.closeable()) {
        made.closing.addLast(failure -> world.event("close " + service.name(), null));
      }
      if (fields) {
        fill(made, service);
      }
      return made;
    } catch (IllegalStateException e) {
      made.failure = e;
      throw e;
    } finally {
      newestFirst.push(made);
    }
  }

  private void fill(Made made, Blueprint service) {
    for (var need : service.needs()) {
      made.parts.add(
          switch (need.via()) {
            case DIRECT -> get(need.target());
            case FRESH -> make(need.target());
            case PROVIDER -> null;
          });
    }
    for (int i = 0; i < made.parts.size(); i++) {
      if (made.parts.get(i) == null) {
        made.parts.set(i, get(service.needs().get(i).target()));
      }
    }
  }

  void complete(Throwable failure) {
    outcome = failure;
    raise(run(true));
  }

  void close() {
    RuntimeException first = run(true);
    RuntimeException second = run(false);
    raise(first != null ? first : second);
  }

  private RuntimeException run(boolean completion) {
    RuntimeException thrown = null;
    for (Made made : newestFirst) {
      for (var hooks = completion ? made.completion : made.closing; !hooks.isEmpty(); ) {
        try {
          hooks.pop().run(outcome != null ? outcome : made.failure);
        } catch (Exception e) {
          thrown = (RuntimeException) e;
          outcome = completion ? e : outcome;
        }
      }
    }
    return thrown;
  }

  private static void raise(RuntimeException thrown) {
    if (thrown != null) {
      throw thrown;
    }
  }
}
