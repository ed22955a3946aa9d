package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.Code;
import dev.tenon.internal.bytecode.HiddenClass;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeState;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a hot plan, and the plans it uses, as the static methods of one hidden class. */
final class Emitter {
  // The variables of each method.
  static final int SCOPE = 0;
  static final int TEARDOWN = 1;
  static final int MADE = 2;
  static final int CLAIM = 3;
  static final int THROWN = 4;

  /**
   * Keeps a class within the JVM's limits, and compiling short. Plans past it compile on their own.
   */
  private static final int BUDGET = 2_000;

  private static final MethodType RUN = MethodType.methodType(Object.class, ScopeState.class);

  private final HiddenClass output =
      new HiddenClass(Emitter.class.getPackageName() + ".Compiled", Plan.class);
  private final Map<Tiered, Code> methods = new HashMap<>();
  private final Deque<Tiered> unwritten = new ArrayDeque<>();
  private Code code = output.method(Modifier.PUBLIC, "run", RUN, 0);
  private int spent;
  private int methodCount;

  private Emitter() {}

  /** Returns null for a plan too large for one class. */
  static @Nullable Plan compile(Tiered root) throws ReflectiveOperationException {
    Emitter out = new Emitter();
    Code entry = out.methodOf(root);
    if (entry == null) {
      return null;
    }
    out.code.load(1).call(entry).returnValue();
    while (!out.unwritten.isEmpty()) {
      Tiered plan = out.unwritten.remove();
      out.code = requireNonNull(out.methods.get(plan));
      plan.tree.emit(out);
      out.code.returnValue();
    }
    return (Plan) out.output.instantiate(MethodHandles.lookup());
  }

  /** The method being written. */
  Code code() {
    return code;
  }

  /** One method for each plan, however many paths lead to it. The JIT decides what to inline. */
  void callPlan(Tiered plan) {
    Code method = methodOf(plan);
    if (method == null) {
      callRun(plan);
    } else {
      code.load(SCOPE).call(method);
    }
  }

  /**
   * Calls a new method, which {@code body} writes. It has {@code extra} variables, from {@link
   * #THROWN} up.
   */
  void callPart(int extra, Runnable body) {
    Code caller = code;
    code = newMethod(extra);
    body.run();
    code.pushNull().returnValue();
    code = caller.load(SCOPE).call(code).pop();
  }

  /** Takes {@code weight} from the budget, if that much is left. */
  boolean afford(int weight) {
    boolean affordable = spent + weight <= BUDGET;
    spent += affordable ? weight : 0;
    return affordable;
  }

  private Code newMethod(int extra) {
    return output.method(Modifier.STATIC, "make" + methodCount++, RUN, CLAIM + extra);
  }

  void callRun(Op op) {
    code.push(op, Op.class);
    loadScopeAndTeardown().call(Op.class, "run");
  }

  Code loadScopeAndTeardown() {
    return code.load(SCOPE).load(TEARDOWN).cast(Entry.class);
  }

  private @Nullable Code methodOf(Tiered plan) {
    Code method = methods.get(plan);
    if (method == null && afford(plan.tree.weight())) {
      method = newMethod(0);
      methods.put(plan, method);
      unwritten.add(plan);
    }
    return method;
  }
}
