package dev.tenon.internal.registration;

import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Remembers a builder's modules, so that what two features both install takes effect once. */
public final class InstalledModules {
  /** Each module, or its class if all objects of that are alike. */
  private final Set<Object> modules = new HashSet<>();

  /** Pairs of a module's class and a decorator or a list element that one of its objects added. */
  private final Set<List<Object>> additions = new HashSet<>();

  void addAll(InstalledModules other) {
    modules.addAll(other.modules);
    additions.addAll(other.additions);
  }

  /** Returns false if an equal module is there already. */
  public boolean add(Object module) {
    return modules.add(hasFields(module.getClass()) ? module : module.getClass());
  }

  /** Returns false if another object of the module's class has added the same. */
  public boolean noteAddition(Object module, Object addition) {
    return additions.add(List.of(module.getClass(), addition));
  }

  private static boolean hasFields(Class<?> module) {
    try {
      for (Class<?> type : TypeHierarchy.superclasses(module)) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            return true;
          }
        }
      }
      return false;
    } catch (LinkageError aFieldsClassIsAbsent) {
      return true;
    }
  }
}
