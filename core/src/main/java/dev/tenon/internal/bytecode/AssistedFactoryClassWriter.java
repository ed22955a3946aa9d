package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Writes the class of an assisted factory. Its constructor takes an array of {@link BiFunction} and
 * an object, and its n-th method passes that object and its own arguments to the n-th function. It
 * names nothing of Tenon's, so it serves every container and keeps none alive.
 */
public final class AssistedFactoryClassWriter {
  public static final MethodType CONSTRUCTOR =
      MethodType.methodType(void.class, BiFunction[].class, Object.class);

  private static final MethodRef APPLY = MethodRef.of(BiFunction.class, "apply");

  private AssistedFactoryClassWriter() {}

  public static byte[] write(String name, Class<?> factoryType, List<Method> methods) {
    ClassFileWriter out = new ClassFileWriter(name, Object.class, List.of(factoryType));
    int makers = out.field(Modifier.FINAL, "makers", BiFunction[].class);
    int context = out.field(Modifier.FINAL, "workshop", Object.class);
    MethodWriter constructor = out.constructor(CONSTRUCTOR);
    constructor.load(0).load(1).op(Opcodes.PUTFIELD, makers);
    constructor.load(0).load(2).op(Opcodes.PUTFIELD, context).op(Opcodes.RETURN);
    for (int i = 0; i < methods.size(); i++) {
      Method method = methods.get(i);
      MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
      MethodWriter code = out.method(Modifier.PUBLIC, method.getName(), type);
      code.load(0).op(Opcodes.GETFIELD, makers).push(i).element();
      code.load(0).op(Opcodes.GETFIELD, context);
      code.push(type.parameterCount()).op(Opcodes.ANEWARRAY, out.pool.type(Object.class));
      int variable = 1;
      for (int p = 0; p < type.parameterCount(); p++) {
        Class<?> parameter = type.parameterType(p);
        code.op(Opcodes.DUP).push(p).loadBoxed(variable, parameter).op(Opcodes.AASTORE);
        variable += MethodWriter.width(parameter);
      }
      code.call(APPLY).cast(type.returnType()).returnValue();
    }
    return out.toBytes();
  }
}
