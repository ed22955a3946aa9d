package dev.tenon.endpoints.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.HttpException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a request's body, at most once. */
public final class RequestBody {
  private static final String FORM = "application/x-www-form-urlencoded";

  private final HttpServletRequest request;
  private final RequestLimits limits;
  private byte @Nullable [] bytes;
  private @Nullable HttpException refusal;
  private @Nullable Map<String, List<String>> form;
  private @Nullable Collection<Part> parts;

  RequestBody(HttpServletRequest request, RequestLimits limits) {
    this.request = request;
    this.limits = limits;
  }

  /** A body that has been read. */
  RequestBody(HttpServletRequest request, RequestLimits limits, byte[] bytes) {
    this(request, limits);
    this.bytes = bytes;
  }

  private String mediaType() {
    String header = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
    int parameters = header.indexOf(';');
    return (parameters < 0 ? header : header.substring(0, parameters))
        .strip()
        .toLowerCase(Locale.ROOT);
  }

  public boolean isStrict() {
    return limits.strict();
  }

  public byte[] bytes() {
    if (bytes == null) {
      bytes = readOnce(this::read);
    }
    return bytes;
  }

  /** A failed read cannot be repeated: it would go on in the middle of the body. */
  private <T> T readOnce(Supplier<T> read) {
    if (refusal != null) {
      throw refusal;
    }
    try {
      return read.get();
    } catch (HttpException e) {
      refusal = e;
      throw e;
    }
  }

  private byte[] read() {
    checkHeaders(limits.body());
    try {
      byte[] read = readUpToLimit(request.getInputStream());
      if (read.length == 0 && request.getContentLengthLong() > 0) {
        throw new IllegalStateException(
            "The body has been read already, probably by a filter that called getParameter.");
      }
      return read;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private void checkHeaders(long limit) {
    String encoding = request.getHeader("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new HttpException(
          415, "Content-Encoding is not supported. Send the body uncompressed.");
    }
    if (request.getContentLengthLong() > limit) {
      throw tooLarge(limit);
    }
  }

  private byte[] readUpToLimit(InputStream in) throws IOException {
    // The declared length spares a small body a large buffer. A filter's stream may hold more.
    long declared = request.getContentLengthLong();
    byte[] read = in.readNBytes(declared >= 0 ? (int) declared : limits.body());
    int next = in.read();
    if (next < 0) {
      return read;
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(read);
    all.write(next);
    all.writeBytes(in.readNBytes(limits.body() - read.length));
    if (all.size() > limits.body()) {
      throw tooLarge(limits.body());
    }
    return all.toByteArray();
  }

  private static HttpException tooLarge(long limit) {
    return new HttpException(
        413,
        "The body is larger than the limit of " + limit + " bytes.",
        Map.of("Connection", "close"));
  }

  private static boolean hasCause(Throwable failure, Predicate<Throwable> test) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(16).anyMatch(test);
  }

  private static HttpException unreadable(Exception cause) {
    HttpException refusal =
        hasCause(
                cause,
                each -> each instanceof SocketTimeoutException || each instanceof TimeoutException)
            ? new HttpException(
                408, "The body did not arrive in time.", Map.of("Connection", "close"))
            : new HttpException(400, "The body is malformed or was cut short.");
    refusal.initCause(cause);
    return refusal;
  }

  public String text() {
    return TextDecoder.body(bytes(), TextDecoder.declared(request.getHeader("Content-Type")));
  }

  /** A page of any site can post a body without a type, and needs no preflight for it. */
  public String json() {
    String type = mediaType();
    if (!type.equals("application/json")
        && !(type.startsWith("application/") && type.endsWith("+json"))
        && bytes().length > 0) {
      throw new HttpException(415, "The body must be JSON. Send Content-Type: application/json.");
    }
    return TextDecoder.json(bytes(), TextDecoder.declared(request.getHeader("Content-Type")));
  }

  /** The text values of a form field. */
  public List<String> field(String name) {
    return field(new FieldName(name, /* isList= */ false));
  }

  public List<String> field(FieldName name) {
    if (isMultipart()) {
      return parts(name).stream().map(part -> partText(part, TextDecoder::body)).toList();
    }
    if (form == null) {
      if (!mediaType().equals(FORM) && bytes().length > 0) {
        throw new HttpException(
            415,
            "The body must be a form. Send Content-Type: " + FORM + " or multipart/form-data.");
      }
      Charset charset =
          Objects.requireNonNullElse(
              TextDecoder.declared(request.getHeader("Content-Type")), UTF_8);
      // Escapes are bytes, which a wide charset cannot describe one by one.
      if (!charset.canEncode() || "%".getBytes(charset).length != 1) {
        throw new HttpException(415, "A form cannot be sent in " + charset + ". Send UTF-8.");
      }
      form = TextDecoder.fields(text().stripTrailing(), charset, "form");
    }
    return name.valuesIn(form);
  }

  /** The values of a field that holds JSON. Together they may be as large as a JSON body. */
  public List<String> jsonField(FieldName name) {
    if (!isMultipart()) {
      return field(name);
    }
    if (parts(name).stream().mapToLong(Part::getSize).sum() > limits.body()) {
      throw new HttpException(
          413,
          "The field " + name.name() + " is larger than the limit of " + limits.body() + " bytes.");
    }
    return parts(name).stream().map(part -> partText(part, TextDecoder::json)).toList();
  }

  /** The files sent under a name. A browser's file input that was left empty does not count. */
  public List<Part> files(FieldName name) {
    return !isMultipart()
        ? List.of()
        : parts(name).stream()
            .filter(
                part ->
                    part.getSize() > 0
                        || !Objects.requireNonNullElse(part.getSubmittedFileName(), "").isEmpty())
            .toList();
  }

  private boolean isMultipart() {
    return mediaType().equals("multipart/form-data");
  }

  private List<Part> parts(FieldName name) {
    if (parts == null) {
      parts = readOnce(() -> withIntactNames(readParts()));
    }
    return name.select(parts, Part::getName);
  }

  private static Collection<Part> withIntactNames(Collection<Part> parts) {
    for (Part part : parts) {
      TextDecoder.requireIntact(Objects.toString(part.getName(), ""), "name of a form field");
      TextDecoder.requireIntact(
          Objects.toString(part.getSubmittedFileName(), ""), "name of an uploaded file");
    }
    return parts;
  }

  private Collection<Part> readParts() {
    checkHeaders(limits.upload());
    if (!request.getHeader("Content-Type").toLowerCase(Locale.ROOT).contains("boundary")) {
      throw new HttpException(400, "A multipart form needs a boundary in its Content-Type.");
    }

    try {
      return request.getParts();
    } catch (IOException | ServletException | RuntimeException first) {
      try {
        // Jetty parses the form, and may then fail to copy its text into getParameter's map, as it
        // does past 200,000 bytes. That map is not used here, and a second call has the parts.
        return request.getParts();
      } catch (IOException | ServletException | RuntimeException again) {
        throw refusalOfParts(first);
      }
    }
  }

  /** Decides by types alone, since a server's message may quote the request. */
  private RuntimeException refusalOfParts(Exception failure) {

    if (!MultipartSupport.isConfigured(request, failure)) {
      return new IllegalStateException(
          "The servlet cannot read uploads. Add it with EndpointServlet.register, or give it multipartConfig().",
          failure);
    }
    if (MultipartSupport.isPastLimit(failure)) {
      return new HttpException(
          413,
          "The form is larger than the limit of "
              + limits.upload()
              + " bytes, or has more parts or text than the server allows.",
          Map.of("Connection", "close"));
    }
    return unreadable(failure);
  }

  private String partText(Part part, BiFunction<byte[], @Nullable Charset, String> decoder) {
    try (InputStream in = part.getInputStream()) {
      return decoder.apply(in.readAllBytes(), TextDecoder.declared(part.getContentType()));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }
}
