package dev.tenon.internal.link;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.KotlinDeclaration;
import dev.tenon.internal.support.KotlinMetadata;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;

/** Finds, in what the Kotlin compiler wrote, what the programmer did. */
final class KotlinMembers {

  private KotlinMembers() {}

  /** Kotlin leaves no other trace of a captured variable that only the constructor reads. */
  static boolean addedParameters(Constructor<?> constructor) {
    KotlinDeclaration written = constructor.isSynthetic() ? null : KotlinMetadata.of(constructor);
    return written != null && written.parameters().contains(null);
  }

  /**
   * Refuses a member where only the metadata could tell what the programmer meant, and it cannot be
   * read.
   */
  static void refuseIfUnreadable(Member member, List<Argument> arguments, ErrorCollector errors) {
    Class<?> type = member.getDeclaringClass();
    String risk = null;
    if (member instanceof Constructor<?> constructor
        ? !arguments.isEmpty() && KotlinClasses.accessorOf(constructor) != null
        : member.getName().contains("-")) {
      risk = "may have a value class, which would be taken for its underlying type";
    } else if (arguments.stream().anyMatch(SuppliedArgument.class::isInstance)) {
      risk = "has supplied values, whose ? and default arguments are not seen";
    } else if (member instanceof Constructor<?> && type.isLocalClass() && !arguments.isEmpty()) {
      risk = "is local, and a variable that it captures would be injected";
    }
    if (risk != null && KotlinMetadata.isUnreadable(type)) {
      errors.add(
          "The Kotlin class " + Types.name(type) + " " + risk + ".\n" + KotlinMetadata.ADD_LIBRARY);
    }
  }

  /**
   * The annotations of the property behind a field or a setter. They stand on a synthetic method
   * such as {@code getDb$annotations}, with the module's name in between for an internal one.
   */
  static List<Annotation> ofProperty(Member member) {
    String name = member.getName().replaceFirst("\\$.*", "");
    String stem =
        member instanceof Field
            ? Character.toUpperCase(name.charAt(0)) + name.substring(1)
            : name.replaceFirst("^set", "");
    List<String> names = List.of("get" + stem, member instanceof Field ? name : "is" + stem);
    List<Annotation> found = new ArrayList<>();
    for (Method method : member.getDeclaringClass().getDeclaredMethods()) {
      if (method.isSynthetic()
          && method.getParameterCount() == 0
          && method.getName().endsWith("$annotations")
          && names.contains(method.getName().replaceFirst("\\$.*", ""))) {
        found.addAll(Arrays.asList(method.getDeclaredAnnotations()));
      }
    }
    return found;
  }

  /**
   * Leaves out the overloads that default arguments bring, which copy the annotations of the one
   * constructor that was written.
   */
  static List<Constructor<?>> withoutMarkedOverloads(List<Constructor<?>> marked) {
    return withoutOverloads(marked, KotlinMembers::isPartOf);
  }

  /** Without annotations, only the overload without parameters is certain to be generated. */
  static List<Constructor<?>> withoutNoArgOverload(List<Constructor<?>> all) {
    return withoutOverloads(all, (overload, full) -> overload.getParameterCount() == 0);
  }

  private static List<Constructor<?>> withoutOverloads(
      List<Constructor<?>> candidates, BiPredicate<Constructor<?>, Constructor<?>> isOverload) {
    for (Constructor<?> full : candidates) {
      if (candidates.size() > 1
          && KotlinClasses.hasDefaults(full)
          && candidates.stream()
              .allMatch(other -> other.equals(full) || isOverload.test(other, full))) {
        return List.of(full);
      }
    }
    return candidates;
  }

  private static boolean isPartOf(Constructor<?> overload, Constructor<?> full) {
    Class<?>[] wanted = overload.getParameterTypes();
    int matched = 0;
    for (Class<?> type : full.getParameterTypes()) {
      matched += matched < wanted.length && wanted[matched] == type ? 1 : 0;
    }
    return matched == wanted.length;
  }
}
