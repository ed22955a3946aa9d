package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/** A method that written code calls. Look it up once: that costs more than writing a class. */
public record MethodRef(Method method, String descriptor) {
  /** The only public method of this name that {@code owner} declares. */
  public static MethodRef of(Class<?> owner, String name) {
    for (Method found : owner.getDeclaredMethods()) {
      if (found.getName().equals(name)
          && !found.isSynthetic()
          && Modifier.isPublic(found.getModifiers())) {
        return of(found);
      }
    }
    throw new NoSuchMethodError(owner.getName() + "." + name);
  }

  static MethodRef of(Method method) {
    return new MethodRef(
        method,
        MethodType.methodType(method.getReturnType(), method.getParameterTypes())
            .descriptorString());
  }
}
