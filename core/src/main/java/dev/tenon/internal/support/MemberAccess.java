package dev.tenon.internal.support;

import static java.util.Objects.requireNonNull;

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

/**
 * Turns members into method handles: by reflection where the user's module is open, and else
 * through the lookups that the builder was given.
 */
public final class MemberAccess {
  /** A handle's arguments fill at most 254 slots, and a constructor's new object takes one. */
  private static final int MAX_SLOTS = 253;

  /** Says why a member cannot be called. */
  public static final class Denied extends Exception {
    private static final long serialVersionUID = 1L;

    public final String problem;
    public final String fix;

    private Denied(String problem, String fix) {
      super(problem, null, false, false);
      this.problem = problem;
      this.fix = fix;
    }
  }

  private final List<MethodHandles.Lookup> lookups;

  public MemberAccess(List<MethodHandles.Lookup> lookups) {
    this.lookups = lookups;
  }

  /** Returns the handle of a constructor or method, or the setter of a field. */
  public <M extends AccessibleObject & Member> MethodHandle handle(M member) throws Denied {
    if (member instanceof Executable executable && isTooWide(executable)) {
      throw new Denied(
          "A constructor or method of "
              + Types.name(member.getDeclaringClass())
              + " has more than "
              + MAX_SLOTS
              + " parameters, counting long and double twice.",
          "Group some of them in a class of their own.");
    }
    MethodHandle handle =
        member.trySetAccessible() ? unreflect(MethodHandles.lookup(), member) : null;
    for (int i = 0; handle == null && i < lookups.size(); i++) {
      handle = unreflect(privateLookup(member.getDeclaringClass(), lookups.get(i)), member);
    }
    if (handle == null) {
      throw notOpen(member.getDeclaringClass());
    }
    return handle;
  }

  /** Returns a lookup that can define a class in this one's package, or null. */
  public MethodHandles.@Nullable Lookup lookupIn(Class<?> type) {
    MemberAccess.class.getModule().addReads(type.getModule());
    MethodHandles.Lookup found = privateLookup(type, MethodHandles.lookup());
    for (int i = 0; found.lookupClass() != type && i < lookups.size(); i++) {
      found = privateLookup(type, lookups.get(i));
    }
    return found.lookupClass() == type && (found.lookupModes() & MethodHandles.Lookup.PACKAGE) != 0
        ? found
        : null;
  }

  /** Returns whether reflection may now call it, so that {@link #handleOfOpened} cannot fail. */
  public static <M extends AccessibleObject & Member> boolean open(M member) {
    return !(member instanceof Executable executable && isTooWide(executable))
        && member.trySetAccessible();
  }

  public static MethodHandle handleOfOpened(Member member) {
    return requireNonNull(unreflect(MethodHandles.lookup(), member));
  }

  private static boolean isTooWide(Executable executable) {
    if (executable.getParameterCount() <= MAX_SLOTS / 2) {
      return false;
    }
    int slots = 0;
    for (Class<?> type : executable.getParameterTypes()) {
      slots += type == long.class || type == double.class ? 2 : 1;
    }
    return slots > MAX_SLOTS;
  }

  private static MethodHandles.Lookup privateLookup(Class<?> type, MethodHandles.Lookup lookup) {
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

  private static Denied notOpen(Class<?> type) {
    String module = type.getModule().getName();
    String opens =
        "opens "
            + type.getPackageName()
            + (MemberAccess.class.getModule().isNamed() ? " to dev.tenon;" : ";");
    return new Denied(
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
