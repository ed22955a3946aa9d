package dev.tenon.internal.graph;

import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.KotlinDeclaration;
import dev.tenon.internal.support.KotlinMetadata;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.PointDetails;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes a place that receives a dependency: a parameter, a field, or a position in a factory or
 * a collection.
 */
public final class DefaultInjectionPoint implements InjectionPoint, PointDetails {
  private static final Annotation[] NONE = {};

  public final Annotation[] annotations;
  private final Type type;
  private final Class<?> owner;
  private final Object place;
  private final int index;
  private final @Nullable KotlinDeclaration kotlin;

  /** The place is an {@code Executable}, a {@code Field}, or words that describe it. */
  private DefaultInjectionPoint(
      Class<?> owner,
      Object place,
      int index,
      Type type,
      Annotation[] annotations,
      @Nullable KotlinDeclaration kotlin) {
    this.owner = owner;
    this.place = place;
    this.index = index;
    this.type = type;
    this.annotations = annotations;
    this.kotlin = kotlin;
  }

  public static DefaultInjectionPoint ofField(
      Class<?> owner, Field field, Type type, Annotation[] annotations) {
    return new DefaultInjectionPoint(owner, field, 0, type, annotations, KotlinMetadata.of(field));
  }

  /** A place that reflection knows nothing of, and that no value source sees. */
  public static DefaultInjectionPoint synthetic(String words, int index, Key<?> key) {
    return new DefaultInjectionPoint(Object.class, words, index, key.type(), NONE, null);
  }

  public DefaultInjectionPoint withAnnotations(Annotation[] others) {
    return new DefaultInjectionPoint(owner, place, index, type, others, kotlin);
  }

  public boolean isParameter() {
    return place instanceof Executable;
  }

  /** Returns the {@code @Inject} annotation, or its like, of the point or else of its method. */
  public @Nullable Annotation injectAnnotation() {
    Annotation own = KnownAnnotation.INJECT.findIn(annotations);
    return own == null && place instanceof Executable executable
        ? KnownAnnotation.INJECT.findIn(executable.getAnnotations())
        : own;
  }

  /** Whether it takes null: it has an annotation called Nullable, or Spring's for the same. */
  public boolean isNullable() {
    if (place instanceof String || Types.raw(type).isPrimitive()) {
      return false;
    }
    for (Annotation annotation : annotations) {
      if (KnownAnnotation.isNullable(annotation)
          || (place instanceof Executable
              && KnownAnnotation.of(annotation) == KnownAnnotation.INJECT
              && KnownAnnotation.isOptional(annotation))) {
        return true;
      }
    }
    AnnotatedType declared =
        place instanceof Executable executable
            ? executable.getAnnotatedParameterTypes()[index]
            : ((Field) place).getAnnotatedType();
    return KnownAnnotation.isMarkedNullable(declared);
  }

  @Override
  public boolean takesNull() {
    return (kotlin != null && kotlin.type().nullable()) || isNullable();
  }

  @Override
  public boolean hasDefault() {
    return kotlin != null && kotlin.hasDefault();
  }

  @Override
  public @Nullable KotlinValueClass valueClass() {
    return kotlin == null
        ? null
        : kotlin.type().valueClassBehind(Types.raw(type), ((Member) place).getDeclaringClass());
  }

  @Override
  public @Nullable String name() {
    if (place instanceof Executable executable
        && executable.getParameters()[index].isNamePresent()) {
      return executable.getParameters()[index].getName();
    }
    if (place instanceof Field field) {
      return field.getName();
    }
    return kotlin == null ? null : kotlin.name();
  }

  @Override
  public Type type() {
    return type;
  }

  @Override
  public AnnotatedElement element() {
    return place instanceof Executable executable
        ? executable.getParameters()[index]
        : (Field) place;
  }

  @Override
  public Class<?> owner() {
    return owner;
  }

  @Override
  public String toString() {
    if (place instanceof Executable executable) {
      return "parameter " + (index + 1) + " of " + Types.signature(executable);
    }
    if (place instanceof Field field) {
      return "field " + Types.name(field.getDeclaringClass()) + "." + field.getName();
    }
    return place.toString().replace("#", Integer.toString(index + 1));
  }

  public static List<DefaultInjectionPoint> parametersOf(
      Class<?> owner, Executable executable, Map<Type, Type> variables) {
    Type[] types = executable.getGenericParameterTypes();
    Executable annotated = KotlinClasses.annotated(executable);
    Annotation[][] annotations = annotated.getParameterAnnotations();
    int count = executable.getParameterCount();
    if (types.length != count || annotations.length != annotated.getParameterCount()) {
      throw new IncompatibleClassChangeError(
          Types.signature(executable) + " has parameters that its source does not show");
    }
    KotlinDeclaration kotlin = count == 0 ? null : KotlinMetadata.of(executable);
    List<DefaultInjectionPoint> points = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      points.add(
          new DefaultInjectionPoint(
              owner,
              annotated,
              i,
              Types.resolve(types[i], variables),
              annotations[i],
              kotlin == null ? null : kotlin.parameters().get(i)));
    }
    return points;
  }
}
