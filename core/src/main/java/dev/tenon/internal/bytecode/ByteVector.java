package dev.tenon.internal.bytecode;

import java.util.Arrays;

/** Collects big-endian values in a growing buffer. */
final class ByteVector {
  private byte[] data = new byte[128];
  private int size;

  int size() {
    return size;
  }

  ByteVector u1(int value) {
    if (size == data.length) {
      data = Arrays.copyOf(data, size * 2);
    }
    data[size++] = (byte) value;
    return this;
  }

  ByteVector u2(int value) {
    return u1(value >> 8).u1(value);
  }

  ByteVector u4(int value) {
    return u2(value >> 16).u2(value);
  }

  ByteVector add(ByteVector other) {
    return add(other.data, other.size);
  }

  ByteVector add(byte[] bytes, int length) {
    if (size + length > data.length) {
      data = Arrays.copyOf(data, 2 * (size + length));
    }
    System.arraycopy(bytes, 0, data, size, length);
    size += length;
    return this;
  }

  void patch(int position, int u2) {
    data[position] = (byte) (u2 >> 8);
    data[position + 1] = (byte) u2;
  }

  byte[] toArray() {
    return Arrays.copyOf(data, size);
  }
}
