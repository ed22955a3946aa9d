package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.Types;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns members into method handles, through whichever door the user's module left open. */
final class Access {
  /** A handle's arguments fill at most 254 slots, and a constructor's new object takes one. */
  private static final int MAX_SLOTS = 253;

  private final List<MethodHandles.Lookup> lookups;
  private final Faults faults;

  Access(List<MethodHandles.Lookup> lookups, Faults faults) {
    this.lookups = lookups;
    this.faults = faults;
  }

  /** The handle of a constructor or method, or the setter of a field. Null after a fault. */
  <M extends AccessibleObject & Member> @Nullable MethodHandle handle(M member, Node node) {
    if (member instanceof Executable executable && isTooWide(executable)) {
      faults.add(
          node,
          "A constructor or method of "
              + node
              + " has more than "
              + MAX_SLOTS
              + " parameters, counting long and double twice.",
          "Group some of them in a class of their own.");
      return null;
    }
    MethodHandle handle =
        member.trySetAccessible() ? unreflect(MethodHandles.lookup(), member) : null;
    for (int i = 0; handle == null && i < lookups.size(); i++) {
      handle = unreflect(within(member.getDeclaringClass(), lookups.get(i)), member);
    }
    if (handle == null) {
      refuse(member.getDeclaringClass(), node);
    }
    return handle;
  }

  /** A lookup that can define a class in this one's package, or null. */
  MethodHandles.@Nullable Lookup within(Class<?> type) {
    Access.class.getModule().addReads(type.getModule());
    MethodHandles.Lookup found = within(type, MethodHandles.lookup());
    for (int i = 0; found.lookupClass() != type && i < lookups.size(); i++) {
      found = within(type, lookups.get(i));
    }
    return found.lookupClass() == type && (found.lookupModes() & MethodHandles.Lookup.PACKAGE) != 0
        ? found
        : null;
  }

  /** Whether reflection may now call it, and {@link #handleOfOpened} cannot fail. */
  static boolean open(Constructor<?> constructor) {
    return !isTooWide(constructor) && constructor.trySetAccessible();
  }

  static MethodHandle handleOfOpened(Member member) {
    return requireNonNull(unreflect(MethodHandles.lookup(), member));
  }

  private static boolean isTooWide(Executable executable) {
    return executable.getParameterCount() > MAX_SLOTS / 2 && slots(executable) > MAX_SLOTS;
  }

  private static int slots(Executable executable) {
    int slots = 0;
    for (Class<?> type : executable.getParameterTypes()) {
      slots += type == long.class || type == double.class ? 2 : 1;
    }
    return slots;
  }

  private static MethodHandles.Lookup within(Class<?> type, MethodHandles.Lookup lookup) {
    try {
      return MethodHandles.privateLookupIn(type, lookup);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      return lookup;
    }
  }

  private static @Nullable MethodHandle unreflect(MethodHandles.Lookup lookup, Member member) {
    try {
      if (member instanceof Constructor<?> constructor) {
        return lookup.unreflectConstructor(constructor).asFixedArity();
      }
      return member instanceof Method method
          ? lookup.unreflect(method).asFixedArity()
          : lookup.unreflectSetter((Field) member);
    } catch (IllegalAccessException e) {
      return null;
    }
  }

  private void refuse(Class<?> type, Node node) {
    String module = type.getModule().getName();
    String opens =
        "opens "
            + type.getPackageName()
            + (Access.class.getModule().isNamed() ? " to dev.tenon;" : ";");
    faults.add(
        node,
        Types.name(type)
            + " is not accessible: module "
            + module
            + " does not open "
            + type.getPackageName()
            + " to Tenon.",
        "Add \""
            + opens
            + "\" to the module-info.java of "
            + module
            + ",\nor call lookup(MethodHandles.lookup()) on the builder from that module, or register a Factory.");
  }
}
