package dev.tenon.internal.bytecode;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/** Writes a plain {@code new}, call or field store, for a class that has access to the member. */
public final class DirectCall {
  /** Pushes one argument, as an {@code Object}. */
  public interface Arguments {
    void push(int index);
  }

  private final Member member;

  /** With an instance member's receiver first. */
  private final Class<?>[] parameters;

  /** What is known of each argument's class. */
  private final Class<?>[] known;

  public DirectCall(Member member, Class<?>[] known) {
    this.member = member;
    this.parameters = parametersOf(member);
    this.known = known;
  }

  private static Class<?>[] parametersOf(Member member) {
    Class<?>[] own =
        member instanceof Executable executable
            ? executable.getParameterTypes()
            : new Class<?>[] {((Field) member).getType()};
    if (member instanceof Constructor<?> || Modifier.isStatic(member.getModifiers())) {
      return own;
    }
    Class<?>[] all = new Class<?>[own.length + 1];
    all[0] = member.getDeclaringClass();
    System.arraycopy(own, 0, all, 1, own.length);
    return all;
  }

  public int arity() {
    return parameters.length;
  }

  /**
   * Whether a class in the package of {@code host} can make this call. Primitives are left to
   * method handles, which convert them.
   */
  public boolean isPossibleFrom(Class<?> host) {
    Class<?> owner = member.getDeclaringClass();
    boolean accessible =
        Modifier.isPublic(member.getModifiers())
            || (!Modifier.isPrivate(member.getModifiers()) && inSamePackage(owner, host));
    if (!accessible
        || (member instanceof Field && Modifier.isFinal(member.getModifiers()))
        || !canName(owner, host)
        || (member instanceof Method method
            && method.getReturnType().isPrimitive()
            && method.getReturnType() != void.class)) {
      return false;
    }
    for (Class<?> parameter : parameters) {
      if (!canName(parameter, host)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a class in the package of {@code host} finds this very class by its name, and may use
   * it.
   */
  public static boolean canName(Class<?> type, Class<?> host) {
    if (type.isPrimitive() || type.isHidden()) {
      return false;
    }
    if (type.isArray()) {
      return type.componentType().isPrimitive() || canName(type.componentType(), host);
    }
    if (inSamePackage(type, host)) {
      return true;
    }
    if (!Modifier.isPublic(type.getModifiers())
        || !host.getModule().canRead(type.getModule())
        || !type.getModule().isExported(type.getPackageName(), host.getModule())) {
      return false;
    }
    try {
      return type.getClassLoader() == host.getClassLoader()
          || Class.forName(type.getName(), false, host.getClassLoader()) == type;
    } catch (ClassNotFoundException invisible) {
      return false;
    }
  }

  private static boolean inSamePackage(Class<?> one, Class<?> other) {
    return one.getClassLoader() == other.getClassLoader()
        && one.getPackageName().equals(other.getPackageName());
  }

  /** Leaves the result on the stack; null for a field or a {@code void} method. */
  public void write(MethodWriter code, Arguments arguments) {
    if (member instanceof Constructor<?>) {
      code.allocate(member.getDeclaringClass());
    }
    for (int i = 0; i < parameters.length; i++) {
      arguments.push(i);
      // The verifier needs no cast to an interface, and on JDK 17 that cast is a search.
      if (!parameters[i].isInterface() || !parameters[i].isAssignableFrom(known[i])) {
        code.cast(parameters[i]);
      }
    }
    if (member instanceof Constructor<?> constructor) {
      code.construct(constructor);
    } else if (member instanceof Method method) {
      code.call(MethodRef.of(method));
      if (method.getReturnType() == void.class) {
        code.pushNull();
      }
    } else {
      code.putField((Field) member).pushNull();
    }
  }
}
