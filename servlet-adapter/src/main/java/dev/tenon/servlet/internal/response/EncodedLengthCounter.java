package dev.tenon.servlet.internal.response;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Tells how many bytes a server makes of text. A surrogate pair may be split between calls. */
final class EncodedLengthCounter extends OutputStream {
  private final boolean utf8;
  private final boolean bytePerChar;

  /** For the charsets that take more than arithmetic. */
  private final @Nullable Writer encoder;

  private boolean afterHigh;
  private long encoded;

  EncodedLengthCounter(Charset charset, boolean replacesEachSurrogate) {
    utf8 = charset.equals(UTF_8);
    boolean latin = charset.equals(ISO_8859_1);
    bytePerChar = latin && replacesEachSurrogate;
    encoder = utf8 || latin ? null : new OutputStreamWriter(this, charset);
  }

  long count(CharSequence text, int from, int to) throws IOException {
    if (encoder != null) {
      encoded = 0;
      encoder.append(text, from, to).flush();
      return encoded;
    }
    long bytes = (long) to - from;
    for (int i = from; i < to && !bytePerChar; i++) {
      char next = text.charAt(i);
      if (next >= 0x80 || afterHigh) {
        bytes += size(next) - 1;
      }
    }
    return bytes;
  }

  // A high surrogate counts with the char after it. One without its partner becomes a "?".
  private int size(char next) {
    int owed = afterHigh ? 1 : 0;
    afterHigh = Character.isHighSurrogate(next);
    if (afterHigh) {
      return owed;
    }
    if (Character.isLowSurrogate(next)) {
      return utf8 && owed == 1 ? 4 : 1;
    }
    if (!utf8 || next < 0x80) {
      return owed + 1;
    }
    return owed + (next < 0x800 ? 2 : 3);
  }

  @Override
  public void write(int value) {
    encoded++;
  }

  @Override
  public void write(byte[] bytes, int offset, int count) {
    encoded += count;
  }
}
