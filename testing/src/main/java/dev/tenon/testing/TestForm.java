package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A form, to pass as the body of a {@link TestClient}'s request. Immutable. It is sent as {@code
 * multipart/form-data} if it has a file or a JSON part, and else URL-encoded. A name may be used
 * several times.
 */
public final class TestForm {
  @SuppressWarnings("ArrayRecordComponent") // A copy, which nothing changes.
  private record Entry(
      String name, @Nullable String fileName, @Nullable String type, byte[] content) {}

  private final List<Entry> entries;
  private final String boundary = UUID.randomUUID().toString();

  /** Creates an empty form. */
  public TestForm() {
    this(List.of());
  }

  private TestForm(List<Entry> entries) {
    this.entries = entries;
  }

  /** Returns a form that also has this text field. */
  public TestForm field(String name, String value) {
    return with(new Entry(name, null, null, requireNonNull(value, "value").getBytes(UTF_8)));
  }

  /**
   * Returns a form that also has a part with this value as JSON. A {@code String} goes as it is.
   */
  public TestForm json(String name, Object value) {
    return with(
        new Entry(
            name,
            null,
            "application/json",
            TestClient.asText(requireNonNull(value, "value")).getBytes(UTF_8)));
  }

  /** Returns a form that also has this file. */
  public TestForm file(String name, String fileName, String contentType, byte[] content) {
    return with(
        new Entry(
            name,
            requireNonNull(fileName, "fileName"),
            requireNonNull(contentType, "contentType"),
            requireNonNull(content, "content").clone()));
  }

  private TestForm with(Entry entry) {
    requireNonNull(entry.name, "name");
    return new TestForm(Stream.concat(entries.stream(), Stream.of(entry)).toList());
  }

  private boolean isMultipart() {
    return entries.stream().anyMatch(entry -> entry.type != null);
  }

  String contentType() {
    return isMultipart()
        ? "multipart/form-data; boundary=" + boundary
        : "application/x-www-form-urlencoded";
  }

  byte[] bytes() {
    if (!isMultipart()) {
      return entries.stream()
          .map(
              entry ->
                  URLEncoder.encode(entry.name, UTF_8)
                      + "="
                      + URLEncoder.encode(new String(entry.content, UTF_8), UTF_8))
          .collect(Collectors.joining("&"))
          .getBytes(UTF_8);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Entry entry : entries) {
      String head =
          "--"
              + boundary
              + "\r\nContent-Disposition: form-data; name="
              + quote(entry.name)
              + (entry.fileName == null ? "" : "; filename=" + quote(entry.fileName))
              + (entry.type == null
                  ? ""
                  : "\r\nContent-Type: " + entry.type.replaceAll("[\r\n]", " "));
      out.writeBytes((head + "\r\n\r\n").getBytes(UTF_8));
      out.writeBytes(entry.content);
      out.writeBytes("\r\n".getBytes(UTF_8));
    }
    out.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
    return out.toByteArray();
  }

  /** Escapes as browsers do. */
  private static String quote(String text) {
    return '"' + text.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
  }
}
