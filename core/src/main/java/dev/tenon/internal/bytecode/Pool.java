package dev.tenon.internal.bytecode;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** The constant pool of a class being written. Its names are all ASCII. */
final class Pool {
  static final int UTF8 = 1;
  static final int INTEGER = 3;
  static final int FLOAT = 4;
  static final int LONG = 5;
  static final int DOUBLE = 6;
  static final int CLASS = 7;
  static final int STRING = 8;
  static final int FIELD = 9;
  static final int METHOD = 10;
  static final int INTERFACE_METHOD = 11;
  static final int NAME_AND_TYPE = 12;
  static final int METHOD_HANDLE = 15;
  static final int METHOD_TYPE = 16;

  private final Map<ByteBuffer, Integer> indexes = new HashMap<>();
  private final Bytes entries = new Bytes();

  int utf8(String text) {
    Bytes entry = new Bytes().u1(UTF8).u2(text.length());
    for (int i = 0; i < text.length(); i++) {
      entry.u1(text.charAt(i));
    }
    return add(entry);
  }

  int integer(int value) {
    return add(new Bytes().u1(INTEGER).u4(value));
  }

  int string(String text) {
    return add(new Bytes().u1(STRING).u2(utf8(text)));
  }

  int type(Class<?> type) {
    return type(type.getName());
  }

  int type(String name) {
    return add(new Bytes().u1(CLASS).u2(utf8(name.replace('.', '/'))));
  }

  int member(int tag, int owner, String name, String descriptor) {
    int nameAndType = add(new Bytes().u1(NAME_AND_TYPE).u2(utf8(name)).u2(utf8(descriptor)));
    return add(new Bytes().u1(tag).u2(owner).u2(nameAndType));
  }

  private int add(Bytes entry) {
    Integer known = indexes.putIfAbsent(ByteBuffer.wrap(entry.toArray()), indexes.size() + 1);
    if (known != null) {
      return known;
    }
    entries.add(entry);
    return indexes.size();
  }

  void writeTo(Bytes out) {
    out.u2(indexes.size() + 1).add(entries);
  }
}
