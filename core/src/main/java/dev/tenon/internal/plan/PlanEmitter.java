package dev.tenon.internal.plan;

import dev.tenon.internal.bytecode.HiddenClassWriter;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownEntry;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Writes one plan as a hidden class, which calls the plans that it uses and copies none. */
final class PlanEmitter {
  // The parameters of Plan.call and Plan.make.
  private static final int SCOPE = 1;
  static final int SLOTS = 2;
  private static final int MARKING = 3;
  static final int GIVEN = 4;

  private static final int NONE = -1;
  private static final MethodType CALL =
      MethodType.methodType(Object.class, DefaultScope.class, Object[].class, boolean.class);

  final TieredPlan plan;

  /** The plans that it calls, for the compiler to take. */
  final Deque<TieredPlan> callees = new ArrayDeque<>();

  private final HiddenClassWriter output =
      new HiddenClassWriter(PlanEmitter.class.getPackageName() + ".Compiled", Plan.class);
  private final MethodWriter code;
  private final IdentityHashMap<Op, Integer> fetched = new IdentityHashMap<>();
  private int teardown = NONE;

  PlanEmitter(TieredPlan plan) {
    this.plan = plan;
    code =
        plan.takesArguments
            ? output.method("make", CALL.appendParameterTypes(Object[].class))
            : output.method("call", CALL);
    plan.tree.emit(this);
    code.returnValue();
  }

  /** Defines the class, once its callees are compiled. Null for a plan too large for a method. */
  @Nullable Plan define() throws ReflectiveOperationException {
    if (!code.fits()) {
      return null;
    }
    Object[] constants = output.constants();
    for (int i = 0; i < constants.length; i++) {
      if (constants[i] instanceof TieredPlan callee) {
        constants[i] = callee.fastest();
      }
    }
    return (Plan) output.instantiate(MethodHandles.lookup(), constants);
  }

  MethodWriter code() {
    return code;
  }

  /** Returns the variable that holds the value of {@code op} from here on. */
  int fetch(Op op) {
    Integer known = fetched.get(op);
    if (known != null) {
      return known;
    }
    op.emit(this);
    int variable = code.variable();
    code.store(variable);
    if (op.isRepeatable()) {
      fetched.put(op, variable);
    }
    return variable;
  }

  /** The callee is a constant, so the JIT binds the call and is free to inline it. */
  void callPlan(TieredPlan callee) {
    callees.add(callee);
    push(callee, Plan.class).load(SCOPE).load(SLOTS).loadBoolean(MARKING).call(RuntimeMethods.PLAN);
  }

  void callRun(Op op) {
    push(op, Op.class);
    loadScopeAndTeardown().call(RuntimeMethods.OP);
  }

  MethodWriter push(Object constant, Class<?> as) {
    return code.pushConstant(output.constant(constant, as));
  }

  MethodWriter loadScope() {
    return code.load(SCOPE);
  }

  /** Pushes whether to claim by a mark: never, or where the scope allows it. */
  MethodWriter loadMarking(boolean wanted) {
    return wanted ? code.loadBoolean(MARKING) : code.push(0);
  }

  /** Keeps the top of the stack as the {@code Teardown} of the service being created. */
  void storeTeardown() {
    teardown = code.variable();
    code.store(teardown);
  }

  MethodWriter loadScopeAndTeardown() {
    code.load(SCOPE);
    return teardown == NONE ? code.pushNull() : code.load(teardown).cast(TeardownEntry.class);
  }
}
