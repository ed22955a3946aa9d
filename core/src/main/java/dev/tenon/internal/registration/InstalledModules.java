package dev.tenon.internal.registration;

import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Remembers a builder's modules, so that what two features both install takes effect once. */
public final class InstalledModules {
  /** Each module, or its class if all objects of that are alike. */
  private final Set<Object> modules = new HashSet<>();

  /** Pairs of a module's class and a decorator or a list element that one of its objects added. */
  private final Set<List<Object>> additions = new HashSet<>();

  /** For the place of each decorator and list element, the innermost module that added it. */
  private final IdentityHashMap<RegistrationSource, Object> authors = new IdentityHashMap<>();

  void addAll(InstalledModules other) {
    authors.putAll(other.authors);
    modules.addAll(other.modules);
    additions.addAll(other.additions);
  }

  /** Returns false if an equal module is there already. */
  public boolean add(Object module) {
    return modules.add(identityOf(module));
  }

  /** Returns false if a module that this one installed has made the call. */
  public boolean noteAuthor(RegistrationSource call, Object module) {
    return authors.putIfAbsent(call, identityOf(module)) == null;
  }

  /** Whether this call in another builder came from a module that is installed here too. */
  boolean hasRun(RegistrationSource call, InstalledModules other) {
    return modules.contains(other.authors.get(call));
  }

  private static Object identityOf(Object module) {
    return hasFields(module.getClass()) ? module : module.getClass();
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
