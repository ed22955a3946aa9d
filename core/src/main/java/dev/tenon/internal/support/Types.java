package dev.tenon.internal.support;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Builds, takes apart and names generic types. */
public final class Types {
  private Types() {}

  public static Class<?> box(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }

  /** Whether a value of this class can be passed as {@code type}, with unboxing and widening. */
  public static boolean fits(Class<?> value, Class<?> type) {
    if (!type.isPrimitive() || box(type) == value) {
      return box(type).isAssignableFrom(value);
    }
    List<Class<?>> wider =
        List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);
    int from = wider.indexOf(value == Character.class ? Short.class : value);
    return from >= 0 && from < wider.indexOf(box(type));
  }

  public static Class<?> raw(Type type) {
    if (type instanceof Class<?> plain) {
      return plain;
    }
    if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    }
    if (type instanceof GenericArrayType array) {
      return raw(array.getGenericComponentType()).arrayType();
    }
    return raw(
        type instanceof WildcardType wildcard
            ? wildcard.getUpperBounds()[0]
            : ((TypeVariable<?>) type).getBounds()[0]);
  }

  public static Type parameterized(Class<?> raw, Type... arguments) {
    return new ParameterizedTypeImpl(raw.getDeclaringClass(), raw, arguments);
  }

  /** The sole type argument of {@code wrapper<T>} as a type that can be asked for, else null. */
  public static @Nullable Type unwrap(Type type, Class<?> wrapper) {
    if (!(type instanceof ParameterizedType generic) || generic.getRawType() != wrapper) {
      return null;
    }
    Type argument = generic.getActualTypeArguments()[0];
    return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
  }

  /** Replaces the variables that {@code values} knows. */
  public static Type resolve(Type type, Map<Type, Type> values) {
    if (type instanceof Class<?>) {
      return type;
    }
    if (type instanceof ParameterizedType generic) {
      Type owner = generic.getOwnerType();
      return new ParameterizedTypeImpl(
          owner == null ? null : resolve(owner, values),
          raw(generic),
          resolveAll(generic.getActualTypeArguments(), values));
    }
    if (type instanceof GenericArrayType array) {
      Type component = resolve(array.getGenericComponentType(), values);
      return component instanceof Class<?> plain
          ? plain.arrayType()
          : new GenericArrayTypeImpl(component);
    }
    if (type instanceof WildcardType wildcard) {
      return new WildcardTypeImpl(
          resolveAll(wildcard.getUpperBounds(), values),
          resolveAll(wildcard.getLowerBounds(), values));
    }
    return values.getOrDefault(type, type);
  }

  private static Type[] resolveAll(Type[] types, Map<Type, Type> values) {
    Type[] resolved = new Type[types.length];
    for (int i = 0; i < types.length; i++) {
      resolved[i] = resolve(types[i], values);
    }
    return resolved;
  }

  static List<Type> parts(Type type) {
    if (type instanceof ParameterizedType generic) {
      return List.of(generic.getActualTypeArguments());
    }
    if (type instanceof GenericArrayType array) {
      return List.of(array.getGenericComponentType());
    }
    if (type instanceof WildcardType wildcard) {
      return List.of(
          wildcard.getLowerBounds().length > 0
              ? wildcard.getLowerBounds()
              : wildcard.getUpperBounds());
    }
    return type instanceof Class<?> plain && plain.isArray()
        ? List.of(plain.componentType())
        : List.of();
  }

  public static boolean hasVariable(Type type) {
    if (type instanceof Class<?>) {
      return false;
    }
    for (Type part : parts(type)) {
      if (hasVariable(part)) {
        return true;
      }
    }
    return type instanceof TypeVariable<?>;
  }

  /** How many names it takes to write the type. */
  public static int size(Type type) {
    int size = 1;
    for (Type part : parts(type)) {
      size += size(part);
    }
    return size;
  }

  /** The type as source code would show it, without packages. */
  public static String name(Type type) {
    if (type instanceof Class<?> plain) {
      return simpleName(plain);
    }
    if (type instanceof ParameterizedType generic) {
      return name(generic.getRawType()) + "<" + names(generic.getActualTypeArguments()) + ">";
    }
    if (type instanceof GenericArrayType array) {
      return name(array.getGenericComponentType()) + "[]";
    }
    if (type instanceof WildcardType wildcard) {
      Type bound = parts(type).get(0);
      if (wildcard.getLowerBounds().length > 0) {
        return "? super " + name(bound);
      }
      return bound == Object.class ? "?" : "? extends " + name(bound);
    }
    return type.getTypeName();
  }

  private static String simpleName(Class<?> type) {
    try {
      if (!type.isAnonymousClass()) {
        return type.getSimpleName();
      }
    } catch (LinkageError | InternalError outerIsAbsent) {
      // Its binary name will do.
    }
    return type.getName().substring(type.getName().lastIndexOf('.') + 1);
  }

  /** A constructor as {@code Cart(Clock)}, a method as {@code Shop.cart(Clock)}. */
  public static String signature(Executable member) {
    String method = member instanceof Method ? "." + member.getName() : "";
    return name(member.getDeclaringClass())
        + method
        + "("
        + names(member.getGenericParameterTypes())
        + ")";
  }

  private static String names(Type[] types) {
    StringJoiner names = new StringJoiner(", ");
    for (Type type : types) {
      names.add(name(type));
    }
    return names.toString();
  }
}
