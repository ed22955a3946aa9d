package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes and defines a hidden class whose constants are live objects. They sit in static final
 * fields, so the JIT compiles through them, method handles included. The class is unloaded with its
 * last instance.
 */
public final class HiddenClassWriter {
  private static final MethodRef LOOKUP = MethodRef.of(MethodHandles.class, "lookup");
  private static final MethodRef CLASS_DATA = MethodRef.of(MethodHandles.class, "classData");

  private final ClassFileWriter out;
  private final List<Object> constants = new ArrayList<>();
  private final Map<Class<?>, IdentityHashMap<Object, Integer>> fieldsByType = new HashMap<>();
  private final MethodWriter initializer;

  /**
   * Starts a class with this binary name, which must be in the package of the lookup that defines
   * it.
   */
  public HiddenClassWriter(String name, Class<?> parent) {
    out = new ClassFileWriter(name, parent, List.of());
    initializer = out.method(Modifier.STATIC, "<clinit>", MethodType.methodType(void.class));
    initializer.call(LOOKUP).op(Opcodes.LDC_W, out.pool.string("_"));
    initializer.op(Opcodes.LDC_W, out.pool.type(Object[].class));
    initializer.call(CLASS_DATA).cast(Object[].class);
  }

  /** Adds a public method whose parameters are references. */
  public MethodWriter method(String name, MethodType type) {
    return out.method(Modifier.PUBLIC, name, type);
  }

  /** The constant for {@code value}, which must be of that type when the class is defined. */
  public int constant(Object value, Class<?> type) {
    IdentityHashMap<Object, Integer> fieldOf =
        fieldsByType.computeIfAbsent(type, unused -> new IdentityHashMap<>());
    Integer known = fieldOf.get(value);
    if (known != null) {
      return known;
    }
    int field = out.field(Modifier.STATIC | Modifier.FINAL, "c" + constants.size(), type);
    initializer.op(Opcodes.DUP).push(constants.size()).element().cast(type);
    initializer.op(Opcodes.PUTSTATIC, field);
    constants.add(value);
    fieldOf.put(value, field);
    return field;
  }

  /** The constants so far. */
  public Object[] constants() {
    return constants.toArray();
  }

  /** Defines the class with these values for its {@link #constants}, and returns an instance. */
  public Object instantiate(MethodHandles.Lookup host, Object[] values)
      throws ReflectiveOperationException {
    initializer.op(Opcodes.RETURN);
    out.constructor(MethodType.methodType(void.class)).op(Opcodes.RETURN);
    return ClassFileWriter.newInstance(
        host.defineHiddenClassWithClassData(out.toBytes(), values, true).lookupClass());
  }
}
