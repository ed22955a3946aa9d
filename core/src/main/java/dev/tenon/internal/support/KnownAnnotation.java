package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an annotation means to Tenon. Annotations are known by name, so that those of other
 * containers need no dependency.
 */
public enum KnownAnnotation {
  INJECT,
  /** A qualifier whose {@code value} is a name. */
  NAMED,
  /** Makes the annotation that it is on a qualifier. */
  QUALIFIER,
  SINGLETON,
  SCOPED,
  /** Makes the annotation that it is on a scope. */
  SCOPE,
  PROVIDES,
  POST_CONSTRUCT,
  PRE_DESTROY,
  ASSISTED,
  IMPLEMENTED_BY,
  /** Decides the injected value in a way that only a {@code supply} source can. */
  NEEDS_SUPPLIER,
  /** Makes a class a singleton in Spring. */
  COMPONENT,
  NONE;

  public static KnownAnnotation of(Annotation annotation) {
    return switch (annotation.annotationType().getName()) {
      case "jakarta.inject.Inject",
          "javax.inject.Inject",
          "com.google.inject.Inject",
          "com.google.inject.assistedinject.AssistedInject",
          "org.springframework.beans.factory.annotation.Autowired" ->
          INJECT;
      case "jakarta.inject.Named",
          "javax.inject.Named",
          "com.google.inject.name.Named",
          "org.springframework.beans.factory.annotation.Qualifier" ->
          NAMED;
      case "jakarta.inject.Qualifier",
          "javax.inject.Qualifier",
          "com.google.inject.BindingAnnotation" ->
          QUALIFIER;
      case "jakarta.inject.Singleton",
          "javax.inject.Singleton",
          "com.google.inject.Singleton",
          "jakarta.enterprise.context.ApplicationScoped",
          "javax.enterprise.context.ApplicationScoped",
          "org.springframework.web.context.annotation.ApplicationScope" ->
          SINGLETON;
      case "dev.tenon.Scoped",
          "com.google.inject.servlet.RequestScoped",
          "jakarta.enterprise.context.RequestScoped",
          "javax.enterprise.context.RequestScoped",
          "org.springframework.web.context.annotation.RequestScope" ->
          SCOPED;
      case "jakarta.inject.Scope",
          "javax.inject.Scope",
          "com.google.inject.ScopeAnnotation",
          "jakarta.enterprise.context.NormalScope",
          "javax.enterprise.context.NormalScope",
          "org.springframework.context.annotation.Scope" ->
          SCOPE;
      case "dev.tenon.Provides", "com.google.inject.Provides" -> PROVIDES;
      case "jakarta.annotation.PostConstruct", "javax.annotation.PostConstruct" -> POST_CONSTRUCT;
      case "jakarta.annotation.PreDestroy", "javax.annotation.PreDestroy" -> PRE_DESTROY;
      case "dev.tenon.Assisted", "com.google.inject.assistedinject.Assisted" -> ASSISTED;
      case "com.google.inject.ImplementedBy" -> IMPLEMENTED_BY;
      case "org.springframework.beans.factory.annotation.Value",
          "jakarta.annotation.Resource",
          "javax.annotation.Resource",
          "jakarta.persistence.PersistenceContext",
          "javax.persistence.PersistenceContext",
          "jakarta.persistence.PersistenceUnit",
          "javax.persistence.PersistenceUnit",
          "jakarta.ejb.EJB",
          "javax.ejb.EJB",
          "jakarta.xml.ws.WebServiceRef",
          "javax.xml.ws.WebServiceRef",
          "com.google.inject.ProvidedBy" ->
          NEEDS_SUPPLIER;
      case "org.springframework.stereotype.Component" -> COMPONENT;
      default -> NONE;
    };
  }

  /** The first of these annotations that has this meaning, or null. */
  public @Nullable Annotation findIn(Annotation[] annotations) {
    for (Annotation annotation : annotations) {
      if (of(annotation) == this) {
        return annotation;
      }
    }
    return null;
  }

  /** Whether the annotation has this meaning itself, or is marked with one that has. */
  public boolean matches(Annotation annotation) {
    KnownAnnotation own = of(annotation);
    return own == this
        || (own == NONE
            && findIn(withMetaAnnotations(annotation).toArray(new Annotation[0])) != null);
  }

  /** Returns the annotation and then those that its type is marked with, at any depth. */
  public static List<Annotation> withMetaAnnotations(Annotation annotation) {
    List<Annotation> all = new ArrayList<>(List.of(annotation));
    for (int i = 0; i < all.size(); i++) {
      for (Annotation meta : all.get(i).annotationType().getAnnotations()) {
        if (meta.annotationType().getClassLoader() != null && !all.contains(meta)) {
          all.add(meta);
        }
      }
    }
    return all;
  }

  /** Whether a member with these annotations asks to be injected. */
  public static boolean marksInjection(Annotation[] annotations) {
    return INJECT.findIn(annotations) != null || NEEDS_SUPPLIER.findIn(annotations) != null;
  }

  /** Whether annotations of this type tell keys apart. */
  public static boolean isQualifier(Class<? extends Annotation> type) {
    for (Annotation meta : type.getAnnotations()) {
      // Spring's own qualifier is also what marks one.
      if (of(meta) == QUALIFIER
          || (of(meta) == NAMED && meta.annotationType().getSimpleName().equals("Qualifier"))) {
        return true;
      }
    }
    return false;
  }

  public static boolean isQualifier(Annotation annotation) {
    KnownAnnotation own = of(annotation);
    return own == NAMED || (own == NONE && isQualifier(annotation.annotationType()));
  }

  /** Whether an {@link #INJECT} annotation lets its member go without. */
  public static boolean isOptional(Annotation inject) {
    return Boolean.TRUE.equals(attribute(inject, "optional"))
        || Boolean.FALSE.equals(attribute(inject, "required"));
  }

  public static boolean isProvider(Class<?> type) {
    return switch (type.getName()) {
      case "jakarta.inject.Provider", "javax.inject.Provider", "com.google.inject.Provider" -> true;
      default -> false;
    };
  }

  /** The value of an attribute, or null if there is none of that name. */
  public static @Nullable Object attribute(Annotation annotation, String name) {
    for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
      if (attribute.getName().equals(name)) {
        return read(annotation, attribute);
      }
    }
    return null;
  }

  static Object read(Object annotation, Method attribute) {
    try {
      // The handler answers even where the annotation's package is closed to this module.
      if (Proxy.isProxyClass(annotation.getClass())) {
        return Proxy.getInvocationHandler(annotation).invoke(annotation, attribute, null);
      }
      attribute.trySetAccessible();
      return attribute.invoke(annotation);
    } catch (TypeNotPresentException | LinkageError absent) {
      throw absent;
    } catch (Throwable e) {
      throw new IllegalArgumentException(
          "Cannot read " + attribute.getName() + " of " + annotation, e);
    }
  }

  /** Any library's annotation called {@code Nullable} allows null. */
  public static boolean isNullable(Annotation annotation) {
    return annotation.annotationType().getSimpleName().equals("Nullable");
  }

  public static boolean isMarkedNullable(AnnotatedElement element) {
    for (Annotation annotation : element.getAnnotations()) {
      if (isNullable(annotation)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is a constraint of Jakarta Validation, or the container of a repeated one. */
  public static boolean isConstraint(Annotation annotation) {
    return isMarked(annotation.annotationType(), "jakarta.validation.Constraint");
  }

  /** Whether it is a constraint of the older {@code javax.validation}, which nothing checks. */
  public static boolean isJavaxConstraint(Annotation annotation) {
    return isMarked(annotation.annotationType(), "javax.validation.Constraint");
  }

  // A repeated constraint is held by an annotation inside its own, such as Size.List.
  private static boolean isMarked(Class<?> type, String mark) {
    for (Annotation meta : type.getAnnotations()) {
      if (meta.annotationType().getName().equals(mark)) {
        return true;
      }
    }
    Class<?> enclosing = type.getEnclosingClass();
    return enclosing != null && isMarked(enclosing, mark);
  }
}
