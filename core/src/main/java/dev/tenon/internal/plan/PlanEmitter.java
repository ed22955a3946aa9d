package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.HiddenClassWriter;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownOwner;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Member;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Writes one plan as a hidden class, which calls the plans that it uses and copies none. */
final class PlanEmitter {
  // The parameters of Plan.run.
  private static final int OWNER = 1;
  private static final int CONTEXT = 2;
  private static final int NONE = -1;

  final TieredOp plan;

  /** The plans that it calls, for the compiler to take. */
  final Deque<TieredOp> callees = new ArrayDeque<>();

  /** Where the class is defined: beside the service if possible, for plain calls. */
  final MethodHandles.Lookup host;

  // The variables that hold the Teardown and the instance of the service being created.
  int teardown = NONE;
  int receiver = NONE;

  private final HiddenClassWriter output;
  private final MethodWriter code;
  private final IdentityHashMap<Op, Integer> fetched = new IdentityHashMap<>();

  PlanEmitter(TieredOp plan) throws IllegalAccessException {
    this.plan = plan;
    this.host = hostFor(plan.creation instanceof CreateOp create ? create.creator : plan.creation);
    String home = host.lookupClass().getPackageName();
    output =
        new HiddenClassWriter(
            (home.isEmpty() ? "" : home + ".") + "Tenon$$CompiledPlan", Plan.class);
    code =
        output.method(
            "run", MethodType.methodType(Object.class, TeardownOwner.class, Object.class));
    plan.emitBody(this);
    code.returnValue();
  }

  // Only in Tenon's own module can a class be hidden, and reach the runtime.
  private static MethodHandles.Lookup hostFor(Op creation) throws IllegalAccessException {
    Member member = creation instanceof CallOp call ? call.invocation.member() : null;
    boolean beside =
        member != null && member.getDeclaringClass().getModule() == Plan.class.getModule();
    return beside
        ? MethodHandles.privateLookupIn(
            requireNonNull(member).getDeclaringClass(), MethodHandles.lookup())
        : MethodHandles.lookup();
  }

  /** Defines the class, once its callees are compiled. Null for a plan too large for a method. */
  @Nullable Plan define() throws ReflectiveOperationException {
    if (!code.fits()) {
      return null;
    }
    Object[] constants = output.constants();
    for (int i = 0; i < constants.length; i++) {
      if (constants[i] instanceof TieredOp callee) {
        constants[i] = callee.fastest();
      }
    }
    return (Plan) output.instantiate(host, constants);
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

  int[] fetchAll(Op[] ops) {
    int[] variables = new int[ops.length];
    for (int i = 0; i < ops.length; i++) {
      variables[i] = fetch(ops[i]);
    }
    return variables;
  }

  /** Leaves what is in a cell of the scope's array, or else what {@code missing} writes. */
  void readOrElse(int cell, Runnable missing) {
    int value = code.variable();
    int found =
        loadCells().push(cell).call(RuntimeMethods.READ).store(value).load(value).jumpIfNotNull();
    missing.run();
    code.store(value).bindLabel(found).load(value);
  }

  void returnIfNotNull(int variable) {
    int absent = code.load(variable).jumpIfNull();
    code.load(variable).returnValue();
    code.bindLabel(absent);
  }

  void throwUnchecked(InstanceOwnership ownership, int thrown) {
    push(ownership, InstanceOwnership.class)
        .load(thrown)
        .cast(Throwable.class)
        .call(RuntimeMethods.UNCHECKED)
        .throwException();
  }

  /** The callee is a constant, so the JIT binds the call and is free to inline it. */
  void callPlan(TieredOp callee) {
    callees.add(callee);
    push(callee, Plan.class).load(OWNER).pushNull().call(RuntimeMethods.RUN);
  }

  void callRun(Op op) {
    push(op, Plan.class).load(OWNER);
    loadContext().call(RuntimeMethods.RUN);
  }

  MethodWriter push(Object constant, Class<?> as) {
    return code.pushConstant(output.constant(constant, as));
  }

  MethodWriter loadOwner() {
    return code.load(OWNER);
  }

  MethodWriter loadScope() {
    return loadOwner().cast(DefaultScope.class);
  }

  MethodWriter loadCells() {
    return loadScope().getField(RuntimeMethods.CELLS);
  }

  MethodWriter loadContext() {
    return code.load(teardown == NONE ? CONTEXT : teardown);
  }

  MethodWriter loadAssistedArguments() {
    return code.load(CONTEXT).cast(Object[].class);
  }
}
