package dev.tenon.endpoints.internal.schema;

import dev.tenon.endpoints.Omittable;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinDeclaration;
import dev.tenon.internal.support.KotlinMetadata;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.util.ClassUtil;

/**
 * The Java declarations behind one property.
 *
 * @param name the name that Jakarta Validation reports
 * @param component whether it is a component of a record
 */
public record JavaProperty(
    String name,
    @Nullable Field field,
    @Nullable Method getter,
    @Nullable Parameter parameter,
    @Nullable AnnotatedType type,
    boolean component) {
  static JavaProperty of(Class<?> owner, AnnotatedMember member, String jsonName) {
    Parameter parameter =
        member instanceof AnnotatedParameter given
            ? ((Executable) given.getOwner().getAnnotated()).getParameters()[given.getIndex()]
            : null;
    String name = member.getName();
    if (parameter != null) {
      name = parameter.isNamePresent() ? parameter.getName() : jsonName;
    }
    if (member.getMember() instanceof Method method && parameter == null) {
      if (field(owner, name) == null) {
        String bare =
            name.replaceFirst("^(get|is|set|with)(?=\\P{Lower})", "").replaceFirst("(?<=.)-.*", "");
        name = Character.toLowerCase(bare.charAt(0)) + bare.substring(1);
        // Lombok and Kotlin give a field isAdmin the setter setAdmin.
        name = field(owner, name) == null && field(owner, "is" + bare) != null ? "is" + bare : name;
      }
      parameter = method.getParameterCount() == 1 ? method.getParameters()[0] : null;
    }
    Field field = field(owner, name);
    Method getter = getter(owner, name);
    if (getter == null
        && member.getMember() instanceof Method accessor
        && accessor.getParameterCount() == 0) {
      getter = accessor;
    }
    for (Member each : new Member[] {field, getter}) {
      try {
        // Through Jackson, to which a modular application has opened its classes.
        if (each != null) {
          ClassUtil.checkAndFixAccess(each, true);
        }
      } catch (IllegalArgumentException closed) {
        field = each instanceof Field ? null : field;
        getter = each instanceof Method ? null : getter;
      }
    }
    AnnotatedType type =
        Stream.<@Nullable AnnotatedElement>of(field, parameter, getter)
            .filter(Objects::nonNull)
            .findFirst()
            .map(JavaProperty::writtenTypeOf)
            .orElse(null);
    return new JavaProperty(
        name, field, getter, parameter, type, owner.isRecord() && field != null);
  }

  private static @Nullable Field field(Class<?> owner, String name) {
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name) && !Modifier.isStatic(field.getModifiers())) {
          return field;
        }
      }
    }
    return null;
  }

  private static @Nullable Method getter(Class<?> owner, String name) {
    String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    Set<String> names =
        owner.isRecord() && field(owner, name) != null
            ? Set.of(name)
            : Set.of("get" + capital, "is" + capital);
    return Stream.concat(
            Arrays.stream(owner.getDeclaredMethods()), Arrays.stream(owner.getMethods()))
        .filter(
            method ->
                method.getParameterCount() == 0
                    && !method.isSynthetic()
                    && !Modifier.isStatic(method.getModifiers())
                    && names.contains(method.getName()))
        .findFirst()
        .orElse(null);
  }

  /** The places that hold its annotations. A setter's parameter is not one: nothing checks it. */
  public List<AnnotatedElement> declarations() {
    return Stream.<@Nullable AnnotatedElement>of(
            field, getter, isCreatorParameter() ? parameter : null)
        .filter(Objects::nonNull)
        .toList();
  }

  public boolean isCreatorParameter() {
    return parameter != null
        && (parameter.getDeclaringExecutable() instanceof Constructor<?>
            || Modifier.isStatic(parameter.getDeclaringExecutable().getModifiers()));
  }

  /** Whether {@link #valueIn} can tell anything. */
  public boolean isStored() {
    return field != null;
  }

  /** Returns the bound value of its field. */
  public @Nullable Object valueIn(Object bean) {
    return field == null ? null : valueOf(field, bean);
  }

  /** Returns a field's value; null if its module is closed. */
  public static @Nullable Object valueOf(Field field, Object bean) {
    try {
      return field.get(bean);
    } catch (IllegalAccessException closed) {
      return null;
    }
  }

  /**
   * Returns the value of its field, or in place of null what its getter gives. A getter that throws
   * gives null.
   */
  public @Nullable Object valueOrGetterResultIn(Object bean) {
    Object value = valueIn(bean);
    try {
      return value == null && getter != null ? getter.invoke(bean) : value;
    } catch (ReflectiveOperationException failed) {
      return null;
    }
  }

  /** Whether the declaration allows null for a property of this type. */
  boolean allowsNull(JavaType declared) {
    return declarations().stream().anyMatch(KnownAnnotation::isMarkedNullable)
        || allowsNull(declared, type);
  }

  static boolean allowsNull(JavaType declared, @Nullable AnnotatedType annotated) {
    if (declared.hasRawClass(Omittable.class)) {
      return allowsNull(declared.getReferencedType(), elementType(annotated))
          || declared.getReferencedType().isJavaLangObject();
    }
    return declared.isReferenceType() || isNullable(annotated);
  }

  /** Whether the type is marked nullable, in Java or in Kotlin. */
  public static boolean isNullable(@Nullable AnnotatedType type) {
    return type != null
        && (KnownAnnotation.isMarkedNullable(type)
            || (type instanceof KotlinAnnotatedType written && written.kotlin().nullable()));
  }

  /**
   * The type of an array's or a collection's elements, a map's values, or an optional's content.
   */
  public static @Nullable AnnotatedType elementType(@Nullable AnnotatedType outer) {
    if (outer instanceof AnnotatedArrayType array) {
      return array.getAnnotatedGenericComponentType();
    }
    AnnotatedType[] arguments =
        outer instanceof AnnotatedParameterizedType generic
            ? generic.getAnnotatedActualTypeArguments()
            : new AnnotatedType[0];
    AnnotatedType last = arguments.length == 0 ? null : arguments[arguments.length - 1];
    return last instanceof AnnotatedWildcardType wildcard && wildcard.getAnnotations().length == 0
        ? wildcard.getAnnotatedUpperBounds()[0]
        : last;
  }

  /**
   * Returns the annotated type of a parameter, a field or a method's result; or the element itself
   * if it is one.
   */
  public static @Nullable AnnotatedType typeOf(AnnotatedElement element) {
    if (element instanceof Parameter parameter) {
      return parameter.getAnnotatedType();
    }
    if (element instanceof Field field) {
      return field.getAnnotatedType();
    }
    if (element instanceof Method method) {
      return method.getAnnotatedReturnType();
    }
    return element instanceof AnnotatedType type ? type : null;
  }

  /** As {@link #typeOf}, with what Kotlin's metadata adds. */
  public static @Nullable AnnotatedType writtenTypeOf(AnnotatedElement element) {
    AnnotatedType java = typeOf(element);
    KotlinDeclaration kotlin = element instanceof Member member ? KotlinMetadata.of(member) : null;
    if (element instanceof Parameter parameter) {
      Executable executable = parameter.getDeclaringExecutable();
      KotlinDeclaration function = KotlinMetadata.of(executable);
      kotlin =
          function == null
              ? null
              : function.parameters().get(List.of(executable.getParameters()).indexOf(parameter));
    }
    return java == null || kotlin == null ? java : new KotlinAnnotatedType(java, kotlin.type());
  }
}
