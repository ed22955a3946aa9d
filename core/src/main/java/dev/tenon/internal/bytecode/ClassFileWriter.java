package dev.tenon.internal.bytecode;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** Writes one public final class. */
final class ClassFileWriter {
  private static final int JAVA_17 = 61;
  private static final int PUBLIC_FINAL_SUPER_SYNTHETIC = 0x1031;

  final ConstantPool pool = new ConstantPool();
  private final int self;
  private final Class<?> parent;
  private final List<Class<?>> interfaces;
  private final ByteVector fields = new ByteVector();
  private int fieldCount;
  private final List<MethodWriter> methods = new ArrayList<>();

  ClassFileWriter(String name, Class<?> parent, List<Class<?>> interfaces) {
    this.self = pool.type(name);
    this.parent = parent;
    this.interfaces = interfaces;
  }

  /** Adds a field, and returns the constant that refers to it. */
  int field(int access, String name, Class<?> type) {
    fields.u2(access).u2(pool.utf8(name)).u2(pool.utf8(type.descriptorString())).u2(0);
    fieldCount++;
    return pool.member(ConstantPool.FIELD, self, name, type.descriptorString());
  }

  MethodWriter method(int access, String name, MethodType type) {
    MethodWriter code = new MethodWriter(pool, access, name, type);
    methods.add(code);
    return code;
  }

  /** Starts a constructor that has called its parent's. */
  MethodWriter constructor(MethodType type) {
    return method(Modifier.PUBLIC, "<init>", type)
        .load(0)
        .op(
            Opcodes.INVOKESPECIAL,
            pool.member(ConstantPool.METHOD, pool.type(parent), "<init>", "()V"));
  }

  byte[] toBytes() {
    ByteVector body =
        new ByteVector().u2(PUBLIC_FINAL_SUPER_SYNTHETIC).u2(self).u2(pool.type(parent));
    body.u2(interfaces.size());
    for (Class<?> factoryType : interfaces) {
      body.u2(pool.type(factoryType));
    }
    body.u2(fieldCount).add(fields).u2(methods.size());
    for (MethodWriter method : methods) {
      method.writeTo(body);
    }
    ByteVector file = new ByteVector().u4(0xCAFEBABE).u2(0).u2(JAVA_17);
    pool.writeTo(file);
    return file.add(body).u2(0).toArray();
  }

  /** Calls the constructor of a written class, whose package may not be exported. */
  static Object newInstance(Class<?> written) throws ReflectiveOperationException {
    Constructor<?> constructor = written.getConstructor();
    constructor.trySetAccessible();
    return constructor.newInstance();
  }
}
