package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;

/**
 * Completes an abstract class with methods that pass each call on. Unlike a {@code Proxy}, they box
 * nothing, and the JIT can inline them.
 */
public final class ForwardingClassWriter {
  private ForwardingClassWriter() {}

  /**
   * Writes a subclass of {@code parent} with a constructor that takes nothing. It has each method
   * of an interface that {@code parent} leaves to it.
   *
   * @param target gives, for such a method, the parent's getter of the object to call
   */
  public static byte[] write(String name, Class<?> parent, Function<Method, MethodRef> target) {
    ClassFileWriter out = new ClassFileWriter(name, parent, List.of());
    out.constructor(MethodType.methodType(void.class)).op(Opcodes.RETURN);
    for (Method method : parent.getMethods()) {
      if (method.getDeclaringClass().isInterface()) {
        // return target().method(arguments);
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        out.method(Modifier.PUBLIC, method.getName(), type)
            .load(0)
            .call(target.apply(method))
            .forwardTo(method);
      }
    }
    return out.toBytes();
  }
}
