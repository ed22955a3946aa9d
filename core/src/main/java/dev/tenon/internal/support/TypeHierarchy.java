package dev.tenon.internal.support;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows type arguments and overridden methods through a class's ancestors. */
public final class TypeHierarchy {
  private TypeHierarchy() {}

  /** The value of each type variable of {@code type} and its ancestors, as far as it is known. */
  public static Map<Type, Type> typeArguments(Type type) {
    Map<Type, Type> values = new HashMap<>();
    collect(type, values);
    return values;
  }

  private static void collect(Type type, Map<Type, Type> values) {
    Class<?> raw = Types.raw(type);
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      for (int i = 0; i < arguments.length; i++) {
        values.put(raw.getTypeParameters()[i], Types.resolve(arguments[i], values));
      }
    }
    Type parent = raw.getGenericSuperclass();
    if (parent != null && parent != Object.class) {
      collect(parent, values);
    }
    for (Type factoryType : raw.getGenericInterfaces()) {
      collect(factoryType, values);
    }
  }

  /** {@code type} seen as its ancestor {@code parent}, with that ancestor's type arguments. */
  public static Type asSupertype(Type type, Class<?> parent) {
    Type[] variables = parent.getTypeParameters();
    return variables.length == 0
        ? parent
        : Types.resolve(Types.parameterized(parent, variables), typeArguments(type));
  }

  /**
   * {@code implementation} with the type arguments that make it a {@code wanted}; null if none do.
   */
  public static @Nullable Type specialize(Class<?> implementation, Type wanted) {
    Class<?> parent = Types.raw(wanted);
    if (!parent.isAssignableFrom(implementation)) {
      return null;
    }
    if (!(wanted instanceof ParameterizedType)) {
      return implementation;
    }
    Map<Type, Type> values = new HashMap<>();
    if (!match(asSupertype(implementation, parent), wanted, values)) {
      return null;
    }
    for (TypeVariable<?> variable : implementation.getTypeParameters()) {
      Type value = values.get(variable);
      if (value != null
          && !(value instanceof WildcardType)
          && !withinBounds(value, variable.getBounds())) {
        return null;
      }
    }
    Type[] variables = implementation.getTypeParameters();
    return variables.length == 0
        ? implementation
        : Types.resolve(Types.parameterized(implementation, variables), values);
  }

  private static boolean match(Type pattern, Type actual, Map<Type, Type> values) {
    if (pattern instanceof TypeVariable<?>) {
      Type earlier = values.putIfAbsent(pattern, actual);
      return earlier == null || earlier.equals(actual);
    }
    if (actual instanceof WildcardType wildcard) {
      Type[] own = {pattern};
      return withinBounds(pattern, wildcard.getUpperBounds())
          && Arrays.stream(wildcard.getLowerBounds()).allMatch(lower -> withinBounds(lower, own));
    }
    List<Type> patterns = Types.parts(pattern);
    List<Type> actuals = Types.parts(actual);
    boolean arrays = Types.raw(pattern).isArray() && Types.raw(actual).isArray();
    if (patterns.size() != actuals.size() || (!arrays && Types.raw(pattern) != Types.raw(actual))) {
      return false;
    }
    for (int i = 0; i < patterns.size(); i++) {
      if (!match(patterns.get(i), actuals.get(i), values)) {
        return false;
      }
    }
    return true;
  }

  private static boolean withinBounds(Type type, Type[] bounds) {
    for (Type bound : bounds) {
      if (!Types.raw(bound).isAssignableFrom(Types.raw(type))) {
        return false;
      }
    }
    return true;
  }

  /** {@code type} and its superclasses below {@code Object}, the topmost first. */
  public static List<Class<?>> superclasses(Class<?> type) {
    List<Class<?>> lineage = new ArrayList<>(2);
    for (Class<?> step = type; step != null && step != Object.class; step = step.getSuperclass()) {
      lineage.add(0, step);
    }
    return lineage;
  }

  /**
   * Returns {@code type} and all its supertypes below {@code Object}, each after its own, and
   * interfaces before superclasses.
   */
  public static Set<Class<?>> supertypes(Class<?> type) {
    Set<Class<?>> found = new LinkedHashSet<>();
    addSupertypes(type, found);
    return found;
  }

  private static void addSupertypes(@Nullable Class<?> type, Set<Class<?>> found) {
    if (type != null && type != Object.class && !found.contains(type)) {
      for (Class<?> implemented : type.getInterfaces()) {
        addSupertypes(implemented, found);
      }
      addSupertypes(type.getSuperclass(), found);
      found.add(type);
    }
  }

  /**
   * Returns the methods of {@code receiver} and its supertypes that one call of {@code method}
   * stands for, the topmost first.
   */
  public static List<Method> overrideChain(Method method, Class<?> receiver) {
    Map<Type, Type> variables = typeArguments(receiver);
    Class<?>[] parameters = parameterClasses(method, variables);
    List<Method> chain = new ArrayList<>(1);
    for (Class<?> type : supertypes(receiver)) {
      for (Method other : type.getDeclaredMethods()) {
        if (!other.isSynthetic()
            && other.getName().equals(method.getName())
            && (Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                || Arrays.equals(parameterClasses(other, variables), parameters))) {
          chain.add(other);
        }
      }
    }
    return chain;
  }

  private static Class<?>[] parameterClasses(Method method, Map<Type, Type> variables) {
    Type[] types = method.getGenericParameterTypes();
    Class<?>[] classes = new Class<?>[types.length];
    for (int i = 0; i < types.length; i++) {
      classes[i] = Types.raw(Types.resolve(types[i], variables));
    }
    return classes;
  }

  /** The methods that {@code type} itself declares with any annotation, in a stable order. */
  public static List<Method> annotatedMethods(Class<?> type) {
    List<Method> methods = new ArrayList<>();
    for (Method method : type.getDeclaredMethods()) {
      if (!method.isSynthetic() && method.getDeclaredAnnotations().length > 0) {
        methods.add(method);
      }
    }
    if (methods.size() > 1) {
      methods.sort(new ByName());
    }
    return methods;
  }

  /**
   * Returns, in no order, the methods that were written in {@code type}, or none if one names a
   * class that is absent, as that of a library with optional dependencies may.
   */
  public static List<Method> readableMethods(Class<?> type) {
    List<Method> methods = new ArrayList<>();
    try {
      for (Method method : type.getDeclaredMethods()) {
        if (!method.isSynthetic()) {
          methods.add(method);
        }
      }
    } catch (LinkageError unreadable) {
      return List.of();
    }
    return methods;
  }

  /** As {@link #annotatedMethods}, but none for a class of the JDK, or one that cannot be read. */
  public static List<Method> readableAnnotatedMethods(Class<?> type) {
    try {
      return type.getClassLoader() == null ? List.of() : annotatedMethods(type);
    } catch (LinkageError unreadable) {
      return List.of();
    }
  }

  // A class, because the first lambda costs a cold JVM milliseconds.
  private static final class ByName implements Comparator<Method> {
    @Override
    public int compare(Method one, Method other) {
      int order = one.getName().compareTo(other.getName());
      return order != 0 ? order : one.toString().compareTo(other.toString());
    }
  }

  /** Whether a class between {@code leaf} and the method's own class overrides the method. */
  public static boolean isOverridden(Method method, Class<?> leaf) {
    for (Class<?> step = leaf;
        step != null && step != method.getDeclaringClass();
        step = step.getSuperclass()) {
      if (overrideIn(step, method) != null) {
        return true;
      }
    }
    return false;
  }

  /** The method by which {@code type} itself overrides {@code method}, if any. */
  public static @Nullable Method overrideIn(Class<?> type, Method method) {
    int modifiers = method.getModifiers();
    Class<?> home = method.getDeclaringClass();
    boolean samePackage =
        type.getPackageName().equals(home.getPackageName())
            && type.getClassLoader() == home.getClassLoader();
    boolean visible =
        Modifier.isPublic(modifiers)
            || Modifier.isProtected(modifiers)
            || (samePackage && !Modifier.isPrivate(modifiers));
    if (!visible || Modifier.isStatic(modifiers) || type == home || !home.isAssignableFrom(type)) {
      return null;
    }
    Class<?>[] inherited = parameterClasses(method, typeArguments(type));
    for (Method other : type.getDeclaredMethods()) {
      // Bridges are no evidence: javac also adds one for a public method inherited from a
      // non-public class.
      if (!other.isSynthetic()
          && other.getName().equals(method.getName())
          && (Arrays.equals(other.getParameterTypes(), inherited)
              || Arrays.equals(other.getParameterTypes(), method.getParameterTypes()))) {
        return other;
      }
    }
    return null;
  }

  /** Whether this is a method that {@code AutoCloseable.close} could be. */
  public static boolean isClose(Method method) {
    return method.getName().equals("close")
        && method.getParameterCount() == 0
        && !Modifier.isPrivate(method.getModifiers());
  }
}
