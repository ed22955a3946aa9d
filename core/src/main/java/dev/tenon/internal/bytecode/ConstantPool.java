package dev.tenon.internal.bytecode;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/** Builds the constant pool of a class file. */
final class ConstantPool {
  static final int UTF8 = 1;
  static final int INTEGER = 3;
  static final int CLASS = 7;
  static final int STRING = 8;
  static final int FIELD = 9;
  static final int METHOD = 10;
  static final int INTERFACE_METHOD = 11;
  static final int NAME_AND_TYPE = 12;

  // A name is keyed by its text, and any other entry by its tag and operands.
  private final Map<Object, Integer> indexes = new HashMap<>();
  private final ByteVector entries = new ByteVector();

  int utf8(String text) {
    Integer known = indexes.putIfAbsent(text, indexes.size() + 1);
    if (known != null) {
      return known;
    }
    ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    try {
      new DataOutputStream(encoded).writeUTF(text);
    } catch (IOException tooLong) {
      throw new UncheckedIOException(tooLong);
    }
    entries.u1(UTF8).add(encoded.toByteArray(), encoded.size());
    return indexes.size();
  }

  int integer(int value) {
    return add(INTEGER, value, true);
  }

  int string(String text) {
    return add(STRING, utf8(text), false);
  }

  int type(Class<?> type) {
    return type(type.getName());
  }

  int type(String name) {
    return add(CLASS, utf8(name.replace('.', '/')), false);
  }

  int member(int tag, int owner, String name, String descriptor) {
    int nameAndType = add(NAME_AND_TYPE, (utf8(name) << 16) | utf8(descriptor), true);
    return add(tag, (owner << 16) | nameAndType, true);
  }

  private int add(int tag, int operands, boolean fourBytes) {
    long key = ((long) tag << 32) | Integer.toUnsignedLong(operands);
    Integer known = indexes.putIfAbsent(key, indexes.size() + 1);
    if (known != null) {
      return known;
    }
    if (fourBytes) {
      entries.u1(tag).u4(operands);
    } else {
      entries.u1(tag).u2(operands);
    }
    return indexes.size();
  }

  void writeTo(ByteVector out) {
    out.u2(indexes.size() + 1).add(entries);
  }
}
