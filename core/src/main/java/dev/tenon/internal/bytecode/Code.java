package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * One method being written. To keep stack maps trivial, every declared variable is an {@code
 * Object}, the operand stack is empty at each jump, and jumps go forward.
 */
public final class Code {
  private static final int FULL_FRAME = 255;
  private static final int OBJECT_VARIABLE = 7;

  private final HiddenClass owner;
  private final Pool pool;
  private final int access;
  private final String name;
  private final MethodType type;
  private final int declared;
  private final Bytes code = new Bytes();
  private final Bytes handlers = new Bytes();
  private final Bytes frames = new Bytes();
  private int frameCount;
  private int lastFrame = -1;
  private int maxLocals;
  private int maxStack = 8;

  Code(HiddenClass owner, int access, String name, MethodType type, int declared) {
    this.owner = owner;
    this.pool = owner.pool;
    this.access = access;
    this.name = name;
    this.type = type;
    this.declared = declared;
    maxLocals = type.parameterCount() + (Modifier.isStatic(access) ? 0 : 1);
    for (int i = 0; i < declared; i++) {
      op(Opcodes.ACONST_NULL).store(maxLocals);
    }
  }

  Code op(int opcode) {
    code.u1(opcode);
    return this;
  }

  Code op(int opcode, int operand) {
    code.u1(opcode).u2(operand);
    return this;
  }

  public Code load(int variable) {
    code.u1(Opcodes.ALOAD).u1(variable);
    return this;
  }

  /**
   * Stores the top of the stack. A variable past the declared ones is forgotten at the next jump
   * target.
   */
  public Code store(int variable) {
    maxLocals = Math.max(maxLocals, variable + 1);
    code.u1(Opcodes.ASTORE).u1(variable);
    return this;
  }

  public Code push(int value) {
    return op(Opcodes.LDC_W, pool.integer(value));
  }

  public Code pushNull() {
    return op(Opcodes.ACONST_NULL);
  }

  public <T> Code push(T value, Class<T> as) {
    return op(Opcodes.GETSTATIC, owner.constant(value, as));
  }

  public Code pop() {
    return op(Opcodes.POP);
  }

  public Code cast(Class<?> target) {
    return target == Object.class ? this : op(Opcodes.CHECKCAST, pool.type(target));
  }

  public void returnValue() {
    op(Opcodes.ARETURN);
  }

  public void raise() {
    op(Opcodes.ATHROW);
  }

  /** Calls the only method of this name that {@code target} declares. */
  public Code call(Class<?> target, String method) {
    for (Method found : target.getDeclaredMethods()) {
      if (found.getName().equals(method)
          && !found.isSynthetic()
          && !Modifier.isPrivate(found.getModifiers())) {
        String descriptor =
            MethodType.methodType(found.getReturnType(), found.getParameterTypes())
                .descriptorString();
        int reference =
            pool.member(
                target.isInterface() ? Pool.INTERFACE_METHOD : Pool.METHOD,
                pool.type(target),
                method,
                descriptor);
        if (Modifier.isStatic(found.getModifiers())) {
          return op(Opcodes.INVOKESTATIC, reference);
        }
        return target.isInterface()
            ? op(Opcodes.INVOKEINTERFACE, reference).op(found.getParameterCount() + 1).op(0)
            : op(Opcodes.INVOKEVIRTUAL, reference);
      }
    }
    throw new NoSuchMethodError(target.getName() + "." + method);
  }

  /** Calls a static method of the class being written. */
  public Code call(Code method) {
    return op(
        Opcodes.INVOKESTATIC,
        owner.ownMember(Pool.METHOD, method.name, method.type.descriptorString()));
  }

  /** Invokes the method handle that lies under {@code arity} objects. */
  public Code invokeExact(int arity) {
    maxStack += arity + 4;
    return op(
        Opcodes.INVOKEVIRTUAL,
        pool.member(
            Pool.METHOD,
            pool.type(MethodHandle.class),
            "invokeExact",
            MethodType.genericMethodType(arity).descriptorString()));
  }

  public int position() {
    return code.size();
  }

  /** Jumps if the top of the stack is not null. Pass the result to {@link #land}. */
  public int jumpIfNotNull() {
    return jump(Opcodes.IFNONNULL);
  }

  private int jump(int opcode) {
    int from = position();
    op(opcode, 0);
    return from;
  }

  /** Makes this the target of those jumps. */
  public void land(int... jumps) {
    for (int from : jumps) {
      code.patch(from + 1, position() - from);
    }
    frame(null);
  }

  /**
   * Starts a handler for anything thrown since {@code start}, with the exception on the stack. It
   * must end by throwing; pass the result to {@link #land} to go on with the normal path.
   */
  public int catchSince(int start) {
    int end = jump(Opcodes.GOTO);
    handlers.u2(start).u2(end).u2(position()).u2(0);
    frame(Throwable.class);
    return end;
  }

  private void frame(@Nullable Class<?> onStack) {
    if (position() == lastFrame) {
      return;
    }
    frames.u1(FULL_FRAME).u2(position() - lastFrame - 1).u2(type.parameterCount() + declared);
    for (int i = 0; i < type.parameterCount() + declared; i++) {
      frames
          .u1(OBJECT_VARIABLE)
          .u2(pool.type(i < type.parameterCount() ? type.parameterType(i) : Object.class));
    }
    if (onStack == null) {
      frames.u2(0);
    } else {
      frames.u2(1).u1(OBJECT_VARIABLE).u2(pool.type(onStack));
    }
    lastFrame = position();
    frameCount++;
  }

  void writeTo(Bytes out) {
    Bytes attribute = new Bytes().u2(maxStack).u2(maxLocals).u4(code.size()).add(code);
    attribute.u2(handlers.size() / 8).add(handlers);
    attribute.u2(1).u2(pool.utf8("StackMapTable")).u4(frames.size() + 2).u2(frameCount).add(frames);
    out.u2(access).u2(pool.utf8(name)).u2(pool.utf8(type.descriptorString()));
    out.u2(1).u2(pool.utf8("Code")).u4(attribute.size()).add(attribute);
  }
}
