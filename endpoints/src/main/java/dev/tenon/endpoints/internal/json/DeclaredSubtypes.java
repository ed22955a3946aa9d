package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.type.TypeFactory;

/**
 * Finds the subtypes that a type declares: sealed, in {@code @JsonSubTypes}, or registered with the
 * mapper.
 */
public final class DeclaredSubtypes {
  private DeclaredSubtypes() {}

  /** The concrete classes that a value of {@code base} is declared to have, in a fixed order. */
  public static List<Class<?>> of(
      JavaType base, @Nullable AnnotatedMember member, MapperConfig<?> config) {
    Set<Class<?>> found = new TreeSet<>(Comparator.comparing(Class::getName));
    config
        .getSubtypeResolver()
        .collectAndResolveSubtypesByClass(config, member, base)
        .forEach(named -> addSealed(named.getType(), found));
    addSealed(base.getRawClass(), found);
    return found.stream()
        .filter(
            type ->
                base.getRawClass().isAssignableFrom(type)
                    && !Modifier.isAbstract(type.getModifiers()))
        .toList();
  }

  /**
   * The type whose properties a value shows: its nearest declared one, or its own if that is open.
   */
  static JavaType writtenAs(
      JavaType declared,
      Class<?> actual,
      @Nullable AnnotatedMember member,
      boolean tagged,
      SerializationContext context) {
    TypeFactory factory = context.getTypeFactory();
    if (declared.isJavaLangObject()
        || declared.hasRawClass(Enum.class)
        || HibernateProxies.isProxy(declared.getRawClass())) {
      return factory.constructType(actual);
    }
    List<Class<?>> subtypes = of(declared, member, context.getConfig());
    for (Class<?> type = actual;
        type != null && declared.getRawClass().isAssignableFrom(type);
        type = type.getSuperclass()) {
      if (subtypes.contains(type)
          || (tagged && type.getDeclaredAnnotation(JsonTypeName.class) != null)) {
        return narrow(declared, type, factory);
      }
    }
    for (Class<?> branch : tagged ? List.<Class<?>>of() : openBranches(declared)) {
      if (branch.isAssignableFrom(actual)) {
        return writtenAs(narrow(declared, branch, factory), actual, member, tagged, context);
      }
    }
    boolean open =
        isText(declared)
            ? !JacksonHandlers.isBean(JacksonHandlers.unwrap(context.findValueSerializer(actual)))
            : isOpen(declared, context.findValueSerializer(declared).properties().hasNext());
    return open || (tagged && subtypes.isEmpty()) ? narrow(declared, actual, factory) : declared;
  }

  /** The abstract types that a sealed type permits, and that any class may extend. */
  public static List<Class<?>> openBranches(JavaType base) {
    Set<Class<?>> found = new TreeSet<>(Comparator.comparing(Class::getName));
    addSealed(base.getRawClass(), found);
    found.remove(base.getRawClass());
    return found.stream()
        .filter(type -> Modifier.isAbstract(type.getModifiers()) && !type.isSealed())
        .toList();
  }

  private static void addSealed(Class<?> type, Set<Class<?>> found) {
    if (found.add(type) && type.isSealed() && !type.isEnum()) {
      for (Class<?> permitted : type.getPermittedSubclasses()) {
        addSealed(permitted, found);
      }
    }
  }

  /** {@code subclass} with the type arguments that {@code base} implies. */
  public static JavaType narrow(JavaType base, Class<?> subclass, TypeFactory factory) {
    try {
      return factory.constructSpecializedType(base, subclass, true);
    } catch (IllegalArgumentException unrelated) {
      return factory.constructType(subclass);
    }
  }

  /** Whether the type says nothing of how its values look in JSON. */
  public static boolean isOpen(JavaType type, boolean hasProperties) {
    return type.isJavaLangObject() || isText(type) || (type.isAbstract() && !hasProperties);
  }

  /**
   * Whether it is one of the JDK's abstract types that have getters, but values written as text.
   */
  private static boolean isText(JavaType type) {
    Class<?> raw = type.getRawClass();
    return type.isAbstract()
        && (raw == CharSequence.class
            || raw == Type.class
            || raw.getName().startsWith("java.time."));
  }
}
