package dev.tenon;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rules of lifetime and teardown, written as plainly as possible. */
final class Model {
  private static final class Made extends World.Thing implements Teardown {
    final String name;
    Throwable failure;
    Object[] parts;
    final Deque<Hook> completion = new ArrayDeque<>();
    final Deque<Hook> closing = new ArrayDeque<>();

    final Model owner;
    boolean closed;

    Made(String name, Model owner) {
      this.name = name;
      this.owner = owner;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public Object[] parts() {
      return parts;
    }

    @Override
    public void onComplete(Hook hook) {
      add(completion, hook);
    }

    @Override
    public void afterCommit(Action action) {
      if (!closed) {
        owner.actions.add(new Pending(this, action));
      } else if (owner.outcome == null) {
        new Pending(this, action).run();
      }
    }

    @Override
    public void onClose(Hook hook) {
      add(closing, hook);
    }

    private void add(Deque<Hook> hooks, Hook hook) {
      if (!closed) {
        hooks.push(hook);
        return;
      }
      try {
        hook.run(owner.outcome != null ? owner.outcome : failure);
      } catch (Exception e) {
        throw (RuntimeException) e;
      }
    }
  }

  private record Pending(Made made, Teardown.Action action) {
    void run() {
      try {
        if (made.failure == null) {
          action.run();
        }
      } catch (Exception onlyLogged) {
        // The work counts as stored.
      }
    }
  }

  private final Deque<Pending> actions = new ArrayDeque<>();
  private final World world;
  private final Model root;
  private final Model parent;
  private final Deque<Model> children = new ArrayDeque<>();
  private final Map<String, Object> cache = new HashMap<>();
  private final Deque<Made> newestFirst = new ArrayDeque<>();
  private Throwable outcome = new TeardownException("", null);

  /** A container. */
  Model(World world) {
    this(world, null, null);
  }

  private Model(World world, Model root, Model parent) {
    this.world = world;
    this.root = root == null ? this : root;
    this.parent = parent;
  }

  Model openScope() {
    return new Model(world, root, null);
  }

  Model openChild() {
    children.push(new Model(world, root, this));
    return children.peek();
  }

  Object get(Blueprint service) {
    if (service.lifetime() == Lifetime.TRANSIENT) {
      return make(service);
    }
    if (service.inherited() && parent != null) {
      return parent.get(service);
    }
    boolean singleton = service.lifetime() == Lifetime.SINGLETON;
    Map<String, Object> made = singleton ? root.cache : cache;
    if (!made.containsKey(service.name())) {
      made.put(service.name(), singleton ? attempt(service) : make(service));
    }
    return made.get(service.name());
  }

  /** What a singleton made is the container's if it succeeds, and is torn down at once if not. */
  private Made attempt(Blueprint service) {
    Model attempt = openScope();
    try {
      Made made = attempt.make(service);
      attempt.newestFirst.descendingIterator().forEachRemaining(root.newestFirst::push);
      return made;
    } catch (IllegalStateException e) {
      attempt.outcome = e;
      var unused = attempt.tearDown();
      throw e;
    }
  }

  private Made make(Blueprint service) {
    Made made = new Made(service.name(), this);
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
    List<Object> given = new ArrayList<>();
    for (var need : service.needs()) {
      given.add(
          need.via().isLate()
              ? null
              : need.via() == Blueprint.Via.FRESH ? make(need.target()) : get(need.target()));
    }
    made.parts = new Object[2 * given.size()];
    for (int i = 0; i < given.size(); i++) {
      Made part =
          (Made) (given.get(i) != null ? given.get(i) : get(service.needs().get(i).target()));
      made.parts[2 * i] = part;
      if (service.style() != Blueprint.Style.FIELDS) {
        made.parts[2 * i + 1] = part.lastUser;
        part.lastUser = service.name();
      }
    }
  }

  void complete(Throwable failure) {
    outcome = failure;
    raise(run(true));
    runActions();
  }

  // A singleton's belong to its attempt, and World adds none for those.
  private void runActions() {
    while (outcome == null && !actions.isEmpty()) {
      actions.remove().run();
    }
  }

  void close() {
    raise(tearDown());
  }

  private RuntimeException tearDown() {
    List<RuntimeException> thrown = new ArrayList<>();
    if (parent != null) {
      parent.children.remove(this);
    }
    for (Model child : List.copyOf(children)) {
      if (child.outcome == null || child.outcome instanceof TeardownException) {
        child.outcome = outcome != null ? outcome : new TeardownException("", null);
      }
      thrown.add(child.tearDown());
    }
    thrown.add(run(true));
    runActions();
    thrown.add(run(false));
    newestFirst.forEach(made -> made.closed = true);
    return thrown.stream().filter(e -> e != null).findFirst().orElse(null);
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
