package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes a class whose one method makes any of several calls, chosen by an index. That method gets
 * hot as many times sooner than one for each call, and is cheap to compile, since it calls nothing
 * of Tenon's.
 */
public final class SwitchClassWriter {
  private static final int INDEX = 1;
  private static final int FIRST_ARGUMENT = 2;

  private SwitchClassWriter() {}

  /**
   * Defines a subclass in the lookup's package, and returns an instance.
   *
   * @param overridden takes the index and some objects. A call with more arguments has them in an
   *     array, as the first.
   * @param calls by index; null for an index that is never passed
   */
  public static Object define(
      MethodHandles.Lookup host, Method overridden, List<@Nullable DirectCall> calls)
      throws ReflectiveOperationException {
    String prefix =
        host.lookupClass().getPackageName().isEmpty()
            ? ""
            : host.lookupClass().getPackageName() + ".";
    String name = prefix + "Tenon$$Invoker";
    byte[] file = write(name, overridden, calls);
    if (host.hasFullPrivilegeAccess()) {
      return ClassFileWriter.newInstance(host.defineHiddenClass(file, true).lookupClass());
    }
    // In another module the class cannot be hidden, and lives as long as its loader. Its content
    // names it, so that further containers use the same one.
    name += "$" + UUID.nameUUIDFromBytes(file).toString().replace("-", "");
    Class<?> written;
    try {
      written = host.defineClass(write(name, overridden, calls));
    } catch (LinkageError definedAlready) {
      written = host.findClass(name);
    }
    return ClassFileWriter.newInstance(written);
  }

  private static byte[] write(String name, Method overridden, List<@Nullable DirectCall> calls) {
    ClassFileWriter out = new ClassFileWriter(name, overridden.getDeclaringClass(), List.of());
    out.constructor(MethodType.methodType(void.class)).op(Opcodes.RETURN);
    MethodWriter code =
        out.method(
            Modifier.PUBLIC,
            overridden.getName(),
            MethodType.methodType(overridden.getReturnType(), overridden.getParameterTypes()));
    int table = code.switchOn(INDEX, calls.size());
    for (int i = 0; i < calls.size(); i++) {
      code.bindCase(table, i);
      DirectCall call = calls.get(i);
      if (call == null) {
        code.pushNull().throwException();
        continue;
      }
      call.write(code, new Parameters(code, call.arity() >= overridden.getParameterCount()));
      code.returnValue();
    }
    return out.toBytes();
  }

  private record Parameters(MethodWriter code, boolean inArray) implements DirectCall.Arguments {
    @Override
    public void push(int index) {
      if (inArray) {
        code.load(FIRST_ARGUMENT).cast(Object[].class).push(index).element();
      } else {
        code.load(FIRST_ARGUMENT + index);
      }
    }
  }
}
