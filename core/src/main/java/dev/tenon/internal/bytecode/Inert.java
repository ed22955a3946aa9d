package dev.tenon.internal.bytecode;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;

/**
 * Recognizes constructors that only store arguments and constants, so that they can neither block
 * nor call back. Anything not understood counts as able to.
 */
public final class Inert {
  private static final int MAX_CHAIN = 16;

  private Inert() {}

  public static boolean isInert(Constructor<?> constructor) {
    try {
      return isInert(
          constructor.getDeclaringClass(),
          MethodType.methodType(void.class, constructor.getParameterTypes()).descriptorString(),
          0);
    } catch (IOException | RuntimeException unreadable) {
      return false;
    }
  }

  private static boolean isInert(Class<?> type, String descriptor, int chain) throws IOException {
    if (type == Object.class || type == Record.class) {
      return true;
    }
    ClassFile file;
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in == null || chain > MAX_CHAIN) {
        return false;
      }
      file = new ClassFile(in.readAllBytes());
    }
    ByteBuffer code = file.constructor(descriptor);
    while (code != null && code.hasRemaining()) {
      int opcode = code.get() & 0xFF;
      boolean inert =
          switch (opcode) {
            case Opcodes.LDC -> isLiteral(file.tag(code.get() & 0xFF));
            case Opcodes.LDC_W, Opcodes.LDC2_W -> isLiteral(file.tag(code.getChar()));
            case Opcodes.INVOKESTATIC -> isNullCheck(file, code.getChar());
            case Opcodes.INVOKESPECIAL -> chainsToInert(type, file, code.getChar(), chain);
            default -> skipPlain(opcode, code);
          };
      if (!inert) {
        return false;
      }
    }
    return code != null;
  }

  private static boolean skipPlain(int opcode, ByteBuffer code) {
    if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.SIPUSH) {
      code.getChar();
      return true;
    }
    if (opcode == Opcodes.BIPUSH || (opcode >= Opcodes.ILOAD && opcode <= Opcodes.ALOAD)) {
      code.get();
      return true;
    }
    return opcode <= Opcodes.DCONST_1
        || (opcode >= Opcodes.ILOAD_0 && opcode <= Opcodes.ALOAD_3)
        || opcode == Opcodes.POP
        || opcode == Opcodes.DUP
        || opcode == Opcodes.RETURN;
  }

  private static boolean isLiteral(int tag) {
    return tag == Pool.STRING
        || tag == Pool.INTEGER
        || tag == Pool.FLOAT
        || tag == Pool.LONG
        || tag == Pool.DOUBLE;
  }

  private static boolean isNullCheck(ClassFile file, int method) {
    return file.owner(method).equals("java.util.Objects")
        && file.name(method).equals("requireNonNull")
        && !file.descriptor(method).contains("Supplier");
  }

  private static boolean chainsToInert(Class<?> type, ClassFile file, int method, int chain)
      throws IOException {
    Class<?> next = file.owner(method).equals(type.getName()) ? type : type.getSuperclass();
    return next != null
        && file.name(method).equals("<init>")
        && file.owner(method).equals(next.getName())
        && isInert(next, file.descriptor(method), chain + 1);
  }
}
