package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the code of one method. To keep stack maps trivial, every variable is an {@code Object}
 * that starts as null, the operand stack is empty at each jump, and jumps go forward.
 */
public final class MethodWriter {
  private static final int FULL_FRAME = 255;
  private static final int SAME_LOCALS = 251;
  private static final int SAME_LOCALS_ONE_OPERAND = 247;
  private static final int INTEGER_VARIABLE = 1;
  private static final int OBJECT_VARIABLE = 7;

  /** A jump target, or with {@code from} and {@code to} the handler of that range. */
  private record Target(int position, int from, int to) {
    boolean isHandler() {
      return from < to;
    }
  }

  private final ConstantPool pool;
  private final int access;
  private final String name;
  private final MethodType type;
  private final ByteVector code = new ByteVector();
  private final List<Target> targets = new ArrayList<>();
  private final int firstVariable;
  private int maxLocals;
  private int maxStack = 8;

  MethodWriter(ConstantPool pool, int access, String name, MethodType type) {
    this.pool = pool;
    this.access = access;
    this.name = name;
    this.type = type;
    int taken = Modifier.isStatic(access) ? 0 : 1;
    for (int i = 0; i < type.parameterCount(); i++) {
      taken += width(type.parameterType(i));
    }
    firstVariable = taken;
    maxLocals = firstVariable;
  }

  static int width(Class<?> type) {
    return type == long.class || type == double.class ? 2 : 1;
  }

  MethodWriter op(int opcode) {
    code.u1(opcode);
    return this;
  }

  MethodWriter op(int opcode, int operand) {
    code.u1(opcode).u2(operand);
    return this;
  }

  /** Adds a variable, and returns its index. */
  public int variable() {
    return maxLocals++;
  }

  public MethodWriter load(int variable) {
    access(code, Opcodes.ALOAD, variable);
    return this;
  }

  /** Loads a parameter of any type, as an object. */
  MethodWriter loadBoxed(int parameter, Class<?> declared) {
    if (!declared.isPrimitive()) {
      return load(parameter);
    }
    access(code, Opcodes.ILOAD + opcodeOffset(declared), parameter);
    MethodType valueOf = MethodType.methodType(declared).wrap().appendParameterTypes(declared);
    return op(
        Opcodes.INVOKESTATIC,
        pool.member(
            ConstantPool.METHOD,
            pool.type(valueOf.returnType()),
            "valueOf",
            valueOf.descriptorString()));
  }

  /**
   * The instructions to load or return an int, long, float, double and object come in that order.
   */
  private static int opcodeOffset(Class<?> type) {
    return type.isPrimitive()
        ? List.of(long.class, float.class, double.class).indexOf(type) + 1
        : Opcodes.ALOAD - Opcodes.ILOAD;
  }

  /**
   * Calls an interface's method on the object on the stack, with this method's own parameters, and
   * returns its result.
   */
  void forwardTo(Method method) {
    int variable = 1;
    for (Class<?> parameter : type.parameterList()) {
      access(code, Opcodes.ILOAD + opcodeOffset(parameter), variable);
      variable += width(parameter);
    }
    needStack(variable);
    int reference =
        pool.member(
            ConstantPool.INTERFACE_METHOD,
            pool.type(method.getDeclaringClass()),
            method.getName(),
            type.descriptorString());
    op(Opcodes.INVOKEINTERFACE, reference).op(variable).op(0);
    Class<?> result = type.returnType();
    op(result == void.class ? Opcodes.RETURN : Opcodes.IRETURN + opcodeOffset(result));
  }

  /** Replaces an array and an index with that element. */
  public MethodWriter element() {
    return op(Opcodes.AALOAD);
  }

  public MethodWriter store(int variable) {
    access(code, Opcodes.ASTORE, variable);
    return this;
  }

  private static void access(ByteVector out, int opcode, int variable) {
    if (variable < 256) {
      out.u1(opcode).u1(variable);
    } else {
      out.u1(Opcodes.WIDE).u1(opcode).u2(variable);
    }
  }

  public MethodWriter push(int value) {
    return value >= 0 && value <= Byte.MAX_VALUE
        ? op(Opcodes.BIPUSH).op(value)
        : op(Opcodes.LDC_W, pool.integer(value));
  }

  public MethodWriter duplicate() {
    return op(Opcodes.DUP);
  }

  /** Pushes a new {@code Object[]}. */
  public MethodWriter newArray(int length) {
    return push(length).op(Opcodes.ANEWARRAY, pool.type(Object.class));
  }

  /** Takes an array, an index and a value. */
  public MethodWriter storeElement() {
    return op(Opcodes.AASTORE);
  }

  public MethodWriter getField(Field field) {
    return op(Opcodes.GETFIELD, reference(field));
  }

  public MethodWriter putField(Field field) {
    return op(Opcodes.PUTFIELD, reference(field));
  }

  private int reference(Field field) {
    return pool.member(
        ConstantPool.FIELD,
        pool.type(field.getDeclaringClass()),
        field.getName(),
        field.getType().descriptorString());
  }

  /**
   * Pushes an object that is not yet constructed, twice. Its arguments and {@link #construct}
   * follow.
   */
  MethodWriter allocate(Class<?> type) {
    return op(Opcodes.NEW, pool.type(type)).duplicate();
  }

  MethodWriter construct(Constructor<?> constructor) {
    needStack(constructor.getParameterCount());
    String descriptor =
        MethodType.methodType(void.class, constructor.getParameterTypes()).descriptorString();
    return op(
        Opcodes.INVOKESPECIAL,
        pool.member(
            ConstantPool.METHOD, pool.type(constructor.getDeclaringClass()), "<init>", descriptor));
  }

  private void needStack(int arguments) {
    maxStack = Math.max(maxStack, arguments + 6);
  }

  /**
   * Switches on an {@code int} parameter, from zero. Each case starts with {@link #bindCase}; the
   * last is also the default. The method can have no variables, which would move the table.
   */
  int switchOn(int parameter, int cases) {
    access(code, Opcodes.ILOAD, parameter);
    int start = position();
    op(Opcodes.TABLESWITCH);
    while (position() % 4 != 0) {
      code.u1(0);
    }
    code.u4(0).u4(0).u4(cases - 1);
    for (int i = 0; i < cases; i++) {
      code.u4(0);
    }
    return start;
  }

  void bindCase(int switchStart, int index) {
    int table = (switchStart + 4) & ~3;
    // The low halves of two four-byte offsets: the default's, and this case's.
    code.patch(table + 2, position() - switchStart);
    code.patch(table + 12 + 4 * index + 2, position() - switchStart);
    addTarget();
  }

  public MethodWriter pushNull() {
    return op(Opcodes.ACONST_NULL);
  }

  /** Pushes one of the constants of a {@link HiddenClassWriter}. */
  public MethodWriter pushConstant(int constant) {
    return op(Opcodes.GETSTATIC, constant);
  }

  public MethodWriter pop() {
    return op(Opcodes.POP);
  }

  public MethodWriter cast(Class<?> target) {
    return target == Object.class ? this : op(Opcodes.CHECKCAST, pool.type(target));
  }

  public void returnValue() {
    op(Opcodes.ARETURN);
  }

  public void throwException() {
    op(Opcodes.ATHROW);
  }

  public MethodWriter call(MethodRef callee) {
    Method method = callee.method();
    needStack(method.getParameterCount());
    Class<?> target = method.getDeclaringClass();
    int reference =
        pool.member(
            target.isInterface() ? ConstantPool.INTERFACE_METHOD : ConstantPool.METHOD,
            pool.type(target),
            method.getName(),
            callee.descriptor());
    if (Modifier.isStatic(method.getModifiers())) {
      return op(Opcodes.INVOKESTATIC, reference);
    }
    return target.isInterface()
        ? op(Opcodes.INVOKEINTERFACE, reference).op(method.getParameterCount() + 1).op(0)
        : op(Opcodes.INVOKEVIRTUAL, reference);
  }

  /** Invokes the method handle that lies under {@code arity} objects. */
  public MethodWriter invokeExact(int arity) {
    needStack(arity);
    return op(
        Opcodes.INVOKEVIRTUAL,
        pool.member(
            ConstantPool.METHOD,
            pool.type(MethodHandle.class),
            "invokeExact",
            MethodType.genericMethodType(arity).descriptorString()));
  }

  public int position() {
    return code.size();
  }

  /** Jumps if the top of the stack is not null. Pass the result to {@link #bindLabel}. */
  public int jumpIfNotNull() {
    return jump(Opcodes.IFNONNULL);
  }

  public int jumpIfNull() {
    return jump(Opcodes.IFNULL);
  }

  public int jumpIfFalse() {
    return jump(Opcodes.IFEQ);
  }

  /** A label must be bound next, since nothing else can reach the code that follows. */
  public int jump() {
    return jump(Opcodes.GOTO);
  }

  private int jump(int opcode) {
    int from = position();
    op(opcode, 0);
    return from;
  }

  /** Makes this the target of that jump. */
  public MethodWriter bindLabel(int jump) {
    code.patch(jump + 1, position() - jump);
    addTarget();
    return this;
  }

  private void addTarget() {
    if (targets.isEmpty() || targets.get(targets.size() - 1).position != position()) {
      targets.add(new Target(position(), 0, 0));
    }
  }

  /**
   * Starts a handler for anything thrown since {@code start}, with the exception on the stack. Pass
   * the result to {@link #bindLabel} to go on with the normal path.
   */
  public int catchSince(int start) {
    int end = jump(Opcodes.GOTO);
    targets.add(new Target(position(), start, end));
    return end;
  }

  /** Whether every jump fits its two bytes, and the JIT would compile the method at all. */
  public boolean fits() {
    return position() + 3 * maxLocals < 7_900;
  }

  void writeTo(ByteVector out) {
    ByteVector body = new ByteVector();
    for (int variable = firstVariable; variable < maxLocals; variable++) {
      access(body.u1(Opcodes.ACONST_NULL), Opcodes.ASTORE, variable);
    }
    int shift = body.size();
    body.add(code);
    ByteVector handlers = new ByteVector();
    ByteVector frames = new ByteVector();
    int previous = -1;
    for (Target target : targets) {
      if (target.isHandler()) {
        handlers.u2(target.from + shift).u2(target.to + shift).u2(target.position + shift).u2(0);
      }
      writeFrame(frames, target, target.position + shift - previous - 1, previous < 0);
      previous = target.position + shift;
    }
    ByteVector attribute = new ByteVector().u2(maxStack).u2(maxLocals).u4(body.size()).add(body);
    attribute.u2(handlers.size() / 8).add(handlers);
    attribute.u2(1).u2(pool.utf8("StackMapTable")).u4(frames.size() + 2);
    attribute.u2(targets.size()).add(frames);
    out.u2(access).u2(pool.utf8(name)).u2(pool.utf8(type.descriptorString()));
    out.u2(1).u2(pool.utf8("Code")).u4(attribute.size()).add(attribute);
  }

  private void writeFrame(ByteVector out, Target target, int offset, boolean first) {
    if (first) {
      out.u1(FULL_FRAME).u2(offset).u2(maxLocals);
      for (int i = 0; i < maxLocals; i++) {
        int parameter = i - firstVariable + type.parameterCount();
        Class<?> held =
            parameter >= 0 && i < firstVariable ? type.parameterType(parameter) : Object.class;
        if (held == int.class) {
          out.u1(INTEGER_VARIABLE);
        } else {
          out.u1(OBJECT_VARIABLE).u2(pool.type(held));
        }
      }
      out.u2(target.isHandler() ? 1 : 0);
    } else {
      out.u1(target.isHandler() ? SAME_LOCALS_ONE_OPERAND : SAME_LOCALS).u2(offset);
    }
    if (target.isHandler()) {
      out.u1(OBJECT_VARIABLE).u2(pool.type(Throwable.class));
    }
  }
}
