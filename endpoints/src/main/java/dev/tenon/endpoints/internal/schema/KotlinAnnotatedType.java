package dev.tenon.endpoints.internal.schema;

import dev.tenon.internal.support.KotlinType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Adds to a Java type, and to its arguments, the {@code ?} that only Kotlin's metadata has. */
record KotlinAnnotatedType(AnnotatedType java, KotlinType kotlin)
    implements AnnotatedParameterizedType {
  @Override
  public AnnotatedType[] getAnnotatedActualTypeArguments() {
    if (!(java instanceof AnnotatedParameterizedType generic)) {
      return java instanceof AnnotatedArrayType array && kotlin.arguments().size() == 1
          ? new AnnotatedType[] {
            new KotlinAnnotatedType(
                array.getAnnotatedGenericComponentType(), kotlin.arguments().get(0))
          }
          : new AnnotatedType[0];
    }
    AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments().clone();
    for (int i = 0; i < arguments.length && arguments.length == kotlin.arguments().size(); i++) {
      arguments[i] =
          new KotlinAnnotatedType(
              arguments[i] instanceof AnnotatedWildcardType wildcard
                      && wildcard.getAnnotations().length == 0
                  ? wildcard.getAnnotatedUpperBounds()[0]
                  : arguments[i],
              kotlin.arguments().get(i));
    }
    return arguments;
  }

  @Override
  public @Nullable AnnotatedType getAnnotatedOwnerType() {
    return java.getAnnotatedOwnerType();
  }

  @Override
  public Type getType() {
    return java.getType();
  }

  @Override
  public <T extends Annotation> @Nullable T getAnnotation(Class<T> type) {
    return java.getAnnotation(type);
  }

  @Override
  public Annotation[] getAnnotations() {
    return java.getAnnotations();
  }

  @Override
  public Annotation[] getDeclaredAnnotations() {
    return java.getDeclaredAnnotations();
  }
}
