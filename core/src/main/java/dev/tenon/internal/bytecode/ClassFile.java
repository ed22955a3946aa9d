package dev.tenon.internal.bytecode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the constant pool and the constructors of a class file. */
final class ClassFile {
  private final ByteBuffer bytes;
  private final int[] entries;
  private final int methods;

  ClassFile(byte[] file) {
    bytes = ByteBuffer.wrap(file).position(8);
    entries = new int[u2()];
    int index = 1;
    while (index < entries.length) {
      entries[index] = bytes.position();
      int tag = bytes.get();
      skip(
          switch (tag) {
            case Pool.UTF8 -> u2();
            case Pool.LONG, Pool.DOUBLE -> 8;
            case Pool.METHOD_HANDLE -> 3;
            case Pool.CLASS, Pool.STRING, Pool.METHOD_TYPE -> 2;
            default -> 4;
          });
      index += tag == Pool.LONG || tag == Pool.DOUBLE ? 2 : 1;
    }
    skip(6);
    skip(2 * u2());
    for (int fields = u2(); fields > 0; fields--) {
      nextMemberCode();
    }
    methods = bytes.position();
  }

  /** The instructions of the constructor with this descriptor, or null. */
  @Nullable ByteBuffer constructor(String descriptor) {
    bytes.position(methods);
    for (int left = u2(); left > 0; left--) {
      int start = bytes.position();
      ByteBuffer code = nextMemberCode();
      if (utf8(bytes.getChar(start + 2)).equals("<init>")
          && utf8(bytes.getChar(start + 4)).equals(descriptor)) {
        return code;
      }
    }
    return null;
  }

  int tag(int index) {
    return bytes.get(entries[index]);
  }

  /** The class of a method reference, as a binary name. */
  String owner(int reference) {
    return utf8(part(part(reference, 0), 0)).replace('/', '.');
  }

  String name(int reference) {
    return utf8(part(part(reference, 1), 0));
  }

  String descriptor(int reference) {
    return utf8(part(part(reference, 1), 1));
  }

  private int part(int index, int position) {
    return bytes.getChar(entries[index] + 1 + 2 * position);
  }

  private String utf8(int index) {
    return new String(bytes.array(), entries[index] + 3, part(index, 0), UTF_8);
  }

  private @Nullable ByteBuffer nextMemberCode() {
    skip(6);
    ByteBuffer code = null;
    for (int attributes = u2(); attributes > 0; attributes--) {
      boolean isCode = utf8(u2()).equals("Code");
      int length = bytes.getInt();
      if (isCode) {
        code = bytes.slice(bytes.position() + 8, bytes.getInt(bytes.position() + 4));
      }
      skip(length);
    }
    return code;
  }

  private int u2() {
    return bytes.getChar();
  }

  private void skip(int count) {
    bytes.position(bytes.position() + count);
  }
}
