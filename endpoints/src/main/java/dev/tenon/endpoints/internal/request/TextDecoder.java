package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.HttpException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decodes bytes and percent escapes, and refuses what it would have to guess. */
public final class TextDecoder {
  static final int MAX_FIELDS = 1_000;
  private static final Pattern CHARSET =
      Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s;\"]+)");

  /** UTF-32's come first, as one of them starts like UTF-16's. */
  private static final List<Map.Entry<String, String>> BYTE_ORDER_MARKS =
      List.of(
          Map.entry("efbbbf", "UTF-8"),
          Map.entry("fffe0000", "UTF-32LE"),
          Map.entry("0000feff", "UTF-32BE"),
          Map.entry("fffe", "UTF-16LE"),
          Map.entry("feff", "UTF-16BE"));

  private TextDecoder() {}

  /** The name of the charset that a content type declares, or null. */
  public static @Nullable String charsetName(@Nullable String contentType) {
    if (contentType == null || contentType.indexOf(';') < 0) {
      return null;
    }
    Matcher matcher = CHARSET.matcher(contentType);
    return matcher.find() ? matcher.group(1) : null;
  }

  /** The charset that a request's content type declares, or null. */
  static @Nullable Charset declared(@Nullable String contentType) {
    String name = charsetName(contentType);
    try {
      return name != null ? Charset.forName(name) : null;
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      throw new HttpException(415, "The charset in Content-Type is unknown. Send UTF-8.");
    }
  }

  /** Decodes a body by its byte-order mark, else its declared charset, else as UTF-8. */
  static String body(byte[] bytes, @Nullable Charset declared) {
    Charset marked = charsetOfByteOrderMark(bytes);
    String text =
        decode(
            bytes, marked != null ? marked : Objects.requireNonNullElse(declared, UTF_8), "body");
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Decodes JSON, whose first bytes also give away UTF-16 and UTF-32 without a mark. */
  static String json(byte[] bytes, @Nullable Charset declared) {
    Charset wide = charsetOfZeroBytes(bytes);
    return body(bytes, wide != null ? wide : declared);
  }

  private static @Nullable Charset charsetOfByteOrderMark(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] > 0) {
      return null;
    }
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    return BYTE_ORDER_MARKS.stream()
        .filter(mark -> start.startsWith(mark.getKey()))
        .findFirst()
        .map(mark -> Charset.forName(mark.getValue()))
        .orElse(null);
  }

  // JSON starts with an ASCII character, so the zero bytes around it give away a wide encoding.
  private static @Nullable Charset charsetOfZeroBytes(byte[] bytes) {
    if (bytes.length < 2 || (bytes[0] != 0 && bytes[1] != 0)) {
      return null;
    }
    boolean wide =
        bytes.length >= 4 && bytes[1] == 0 && bytes[2] == 0 && (bytes[0] == 0 || bytes[3] == 0);
    return Charset.forName((wide ? "UTF-32" : "UTF-16") + (bytes[0] == 0 ? "BE" : "LE"));
  }

  static String decode(byte[] bytes, Charset charset, String part) {
    if (charset.equals(UTF_8)) {
      // Far faster than a decoder, and right unless it had to replace something.
      String text = new String(bytes, UTF_8);
      if (text.indexOf('\uFFFD') < 0) {
        return text;
      }
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new HttpException(
          400,
          "The "
              + part
              + " is not valid "
              + charset
              + ". Send UTF-8"
              + (part.equals("query") || part.equals("path")
                  ? "."
                  : ", or declare the charset in Content-Type."));
    }
  }

  /**
   * Servers read header bytes as ISO-8859-1; where those bytes are valid UTF-8, that is what was
   * meant.
   */
  public static String header(String value) {
    for (int i = 0; i < value.length(); i++) {
      if (value.charAt(i) >= 0x80) {
        try {
          return UTF_8
              .newDecoder()
              .decode(ISO_8859_1.newEncoder().encode(CharBuffer.wrap(value)))
              .toString();
        } catch (CharacterCodingException notUtf8) {
          return value;
        }
      }
    }
    return value;
  }

  /** Parses {@code a=1&b=2}. */
  static Map<String, List<String>> fields(String encoded, Charset charset, String part) {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    int start = 0;
    for (int count = 1; start < encoded.length(); count++) {
      if (count > MAX_FIELDS) {
        throw new HttpException(400, "The " + part + " has more than " + MAX_FIELDS + " fields.");
      }
      int end = encoded.indexOf('&', start);
      String field = encoded.substring(start, end < 0 ? encoded.length() : end);
      int equals = field.indexOf('=');
      fields
          .computeIfAbsent(
              unescape(equals < 0 ? field : field.substring(0, equals), charset, part),
              name -> new ArrayList<>(1))
          .add(equals < 0 ? "" : unescape(field.substring(equals + 1), charset, part));
      start += field.length() + 1;
    }
    return fields;
  }

  // URLDecoder would turn bytes that are not valid in the charset into U+FFFD without a word.
  static String unescape(String text, Charset charset, String part) {
    if (text.indexOf('%') < 0) {
      return text.replace('+', ' ');
    }
    byte[] in = text.getBytes(charset);
    ByteArrayOutputStream out = new ByteArrayOutputStream(in.length);
    int at = 0;
    while (at < in.length) {
      int next = in[at++];
      if (next != '%') {
        out.write(next == '+' ? ' ' : next);
      } else if (at + 1 < in.length
          && HexFormat.isHexDigit(in[at])
          && HexFormat.isHexDigit(in[at + 1])) {
        out.write(HexFormat.fromHexDigit(in[at]) * 16 + HexFormat.fromHexDigit(in[at + 1]));
        at += 2;
      } else {
        throw new HttpException(
            400,
            "The "
                + part
                + " has a % that is not followed by two hexadecimal digits. Write it as %25.");
      }
    }
    return decode(out.toByteArray(), charset, part);
  }
}
