package dev.tenon.internal.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads the one fact of {@code kotlin.Metadata} that reflection cannot give. It is protobuf. */
final class KotlinMetadataReader {
  private static final int CONSTRUCTOR_OF_CLASS = 8;
  private static final int PARAMETER_OF_CONSTRUCTOR = 2;

  private KotlinMetadataReader() {}

  /** The most parameters that were written for a constructor, or zero if {@code d1} is unknown. */
  static int mostWrittenParameters(String[] d1) {
    ByteBuffer bytes = ByteBuffer.wrap(String.join("", d1).getBytes(ISO_8859_1));
    int most = 0;
    try {
      // A zero says that each character is a byte. A table of names comes before the class.
      if (bytes.get() == 0) {
        var unused = delimited(bytes);
        for (ByteBuffer constructor : fields(bytes, CONSTRUCTOR_OF_CLASS)) {
          most = Math.max(most, fields(constructor, PARAMETER_OF_CONSTRUCTOR).size());
        }
      }
      return most;
    } catch (RuntimeException malformed) {
      return 0;
    }
  }

  private static List<ByteBuffer> fields(ByteBuffer message, int number) {
    List<ByteBuffer> found = new ArrayList<>();
    while (message.hasRemaining()) {
      int tag = varint(message);
      // A class and a constructor hold only numbers and delimited fields.
      if ((tag & 7) == 0) {
        var unused = varint(message);
      } else if (tag >>> 3 == number) {
        found.add(delimited(message));
      } else {
        var unused = delimited(message);
      }
    }
    return found;
  }

  private static ByteBuffer delimited(ByteBuffer bytes) {
    int length = varint(bytes);
    ByteBuffer content = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return content;
  }

  private static int varint(ByteBuffer bytes) {
    int value = 0;
    byte next = -1;
    for (int shift = 0; next < 0; shift += 7) {
      next = bytes.get();
      value |= (next & 0x7f) << shift;
    }
    return value;
  }
}
