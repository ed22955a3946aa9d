package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the Kotlin source of a member. That takes {@code kotlin-metadata-jvm}, which may be absent.
 */
public final class KotlinMetadata {
  public static final String ADD_LIBRARY =
      "Add the dependency org.jetbrains.kotlin:kotlin-metadata-jvm.";

  private KotlinMetadata() {}

  /** Whether it is a Kotlin class of which {@link #of} can tell nothing. */
  public static boolean isUnreadable(Class<?> type) {
    return KotlinClasses.isKotlin(type) && reader(type) == null;
  }

  /** Returns null for a member of Java's, for one that nobody wrote, and without the library. */
  public static @Nullable KotlinDeclaration of(Member member) {
    KotlinDeclaration own = declared(member);
    if (own == null || own.hasDefaultArguments() || !(member instanceof Method method)) {
      return own;
    }
    // An override has the default arguments of what it overrides.
    for (Method version : TypeHierarchy.overrideChain(method, method.getDeclaringClass())) {
      KotlinDeclaration parent = version.equals(method) ? null : declared(version);
      if (parent != null && parent.hasDefaultArguments()) {
        return parent;
      }
    }
    return own;
  }

  /** Returns a method's name without the suffixes of a value class or of {@code internal}. */
  public static String sourceName(Method method) {
    KotlinDeclaration declaration = declared(method);
    return declaration != null
            && method.getName().matches(Pattern.quote(declaration.name()) + "[-$].*")
        ? declaration.name()
        : method.getName();
  }

  private static @Nullable KotlinDeclaration declared(Member member) {
    KotlinMetadataReader reader = reader(member.getDeclaringClass());
    return reader == null ? null : reader.find(member);
  }

  private static @Nullable KotlinMetadataReader reader(Class<?> type) {
    Annotation metadata = KotlinClasses.metadata(type);
    if (metadata == null) {
      return null;
    }
    try {
      Module tenon = KotlinMetadata.class.getModule();
      ClassLoader loader = KotlinMetadata.class.getClassLoader();
      tenon.addReads(Class.forName("kotlin.metadata.KmClass", false, loader).getModule());
      tenon.addReads(metadata.annotationType().getModule());
      return new KotlinMetadataReader(metadata);
    } catch (ClassNotFoundException
        | LinkageError
        | ClassCastException
        | IllegalArgumentException absentOrIncompatible) {
      return null;
    }
  }
}
