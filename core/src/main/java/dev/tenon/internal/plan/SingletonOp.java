package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a singleton: from its holder, or else by creating it. */
final class SingletonOp extends Op {
  private final AbstractContainer container;
  private final SingletonBinding holder;
  private final Class<?> resultClass;

  // Set at build: providers let plans refer to each other in a circle.
  @Nullable Op creation;

  SingletonBinding.@Nullable EarlyStart earlyStart;

  /**
   * Singletons that the creation would start with. In a long chain they are created first, in a
   * fraction of the stack.
   */
  List<SingletonOp> leading = List.of();

  SingletonOp(AbstractContainer container, SingletonBinding holder, Class<?> resultClass) {
    this.container = container;
    this.holder = holder;
    this.resultClass = resultClass;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    Object instance = holder.peek();
    if (instance != null) {
      return instance;
    }
    for (int i = 0; i < leading.size(); i++) {
      leading.get(i).run(null, null);
    }
    return holder.getOrCreate(requireNonNull(creation), earlyStart);
  }

  /** To code compiled after it was created, a singleton is a constant until shutdown begins. */
  @Override
  void emit(PlanEmitter out) {
    Object instance = holder.peek();
    if (instance == null) {
      out.callRun(this);
      return;
    }
    int open =
        out.push(container, AbstractContainer.class).call(RuntimeMethods.IS_CLOSING).jumpIfFalse();
    // Throws if shutdown has reached it.
    out.callRun(this);
    out.code().pop().bindLabel(open);
    out.push(instance, Object.class);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }

  @Override
  Class<?> resultClass() {
    return resultClass;
  }

  @Override
  boolean isImmediate() {
    return holder.peek() != null;
  }
}
