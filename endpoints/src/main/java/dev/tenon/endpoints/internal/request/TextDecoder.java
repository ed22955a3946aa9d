package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.HttpException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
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
import tools.jackson.core.ErrorReportConfiguration;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonEncoding;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.io.ContentReference;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.json.ByteSourceJsonBootstrapper;
import tools.jackson.core.util.BufferRecycler;

/** Decodes bytes and percent escapes, and refuses what it would have to guess. */
public final class TextDecoder {
  static final int MAX_FIELDS = 1_000;
  private static final Pattern CHARSET =
      Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s;\"]+)");

  /** Jackson's detection asks for one, but takes no buffer from it. */
  private static final BufferRecycler BUFFERS = new BufferRecycler();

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

  /** Decodes a body in its declared charset, or else as UTF-8. */
  static String body(byte[] bytes, @Nullable Charset declared) {
    String text = decode(bytes, Objects.requireNonNullElse(declared, UTF_8), "body");
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /**
   * Decodes JSON, in which Jackson recognizes UTF-16 and UTF-32. Its parser is then given text,
   * since it knows no declared charset, and would replace a broken UTF-16 character silently.
   */
  static String json(byte[] bytes, @Nullable Charset declared) {
    JsonEncoding found;
    try (IOContext context =
        new IOContext(
            StreamReadConstraints.defaults(),
            StreamWriteConstraints.defaults(),
            ErrorReportConfiguration.defaults(),
            BUFFERS,
            ContentReference.unknown(),
            /* managedResource= */ false,
            JsonEncoding.UTF8)) {
      found = new ByteSourceJsonBootstrapper(context, bytes, 0, bytes.length).detectEncoding();
    } catch (JacksonException e) {
      throw notValid("body", UTF_8);
    }
    return body(
        bytes, found == JsonEncoding.UTF8 ? declared : Charset.forName(found.getJavaName()));
  }

  /** Decodes bytes, or answers 400 with the name of the request's {@code part}. */
  public static String decode(byte[] bytes, Charset charset, String part) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw notValid(part, charset);
    }
  }

  /** Refuses text in which the server's own decoder has replaced bytes that are not UTF-8. */
  static String requireIntact(String text, String part) {
    if (text.indexOf('\uFFFD') >= 0) {
      throw notValid(part, UTF_8);
    }
    return text;
  }

  private static HttpException notValid(String part, Charset charset) {
    boolean mayDeclare = part.equals("body") || part.equals("form");
    return new HttpException(
        400,
        "The "
            + part
            + " is not valid "
            + charset
            + ". Send UTF-8"
            + (mayDeclare ? ", or declare the charset in Content-Type." : "."));
  }

  /**
   * Decodes a header as UTF-8. Servers hand over each of its bytes as one character, so a value
   * with any other character is a filter's own text.
   */
  static String header(String value, String part, String name) {
    int highest = 0;
    for (int i = 0; i < value.length(); i++) {
      highest = Math.max(highest, value.charAt(i));
    }
    return highest < 0x80 || highest > 0xFF
        ? value
        : decode(value.getBytes(ISO_8859_1), UTF_8, part + " " + name);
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
