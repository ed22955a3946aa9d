package dev.tenon.endpoints.internal.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.Scope;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.events.ControlLines;
import dev.tenon.endpoints.internal.live.AsyncResponseBody;
import dev.tenon.endpoints.internal.live.StreamFormat;
import dev.tenon.endpoints.internal.request.TextDecoder;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A body that is ready to send.
 *
 * @param length -1 for a stream
 */
public record ResponseBody(@Nullable String contentType, long length, StreamedBody body) {
  public static final String JSON = "application/json";
  public static final String JSON_LINES = "application/jsonl";
  public static final String EVENTS = "text/event-stream";
  public static final String BYTES = "application/octet-stream";

  /** Tells nginx to pass each item on at once. */
  private static final String BUFFERING = "X-Accel-Buffering";

  static final ResponseBody NONE = new ResponseBody(null, 0, out -> {});

  public static ResponseBody bytes(String contentType, byte[] bytes) {
    return new ResponseBody(contentType, bytes.length, out -> out.write(bytes));
  }

  /**
   * Serializes a plain result now; a stream is only wrapped.
   *
   * @param declared the content type that the application set, if any
   */
  static ResponseBody of(
      @Nullable Object result,
      ResultWriter writer,
      @Nullable String declared,
      BufferedResponse pending) {
    if (result instanceof String text) {
      return text("text/plain;charset=utf-8", text, declared, pending);
    }
    if (result instanceof Html html) {
      return text("text/html;charset=utf-8", html.markup(), declared, pending);
    }
    if (result instanceof Redirect redirect) {
      pending.setHeader("Location", HeaderValueEncoder.location(redirect.location()));
      if (pending.statusOr(0) / 100 != 3) {
        pending.status(303);
      }
      return NONE;
    }
    if (result instanceof byte[] bytes) {
      return bytes(BYTES, bytes);
    }
    if (result instanceof InputStream in) {
      return new ResponseBody(BYTES, -1, in::transferTo);
    }
    if (result instanceof StreamedBody body) {
      return new ResponseBody(BYTES, -1, body);
    }
    if (result instanceof Stream<?> items) {
      return items(items, JSON_LINES, item -> jsonLine(item, writer));
    }
    byte[] json = writer.write(result);
    return declared == null || TextDecoder.charsetName(declared) == null
        ? bytes(JSON, json)
        : text(JSON, new String(json, UTF_8), declared, pending);
  }

  /** Wraps a stream of events that is read on the request's thread. */
  static ResponseBody events(Stream<?> events, ResultWriter writer, Scope scope) {
    return items(events, EVENTS, event -> committedEvent(event, writer, scope));
  }

  private static ResponseBody items(
      Stream<?> items, String contentType, Function<@Nullable Object, byte[]> encoder) {
    return new ResponseBody(
        contentType,
        -1,
        out -> {
          if (contentType.equals(EVENTS)) {
            // A client waits for the headers before it waits for the first event.
            out.flush();
          }
          items.forEachOrdered(item -> send(encoder.apply(item), out));
        });
  }

  /** Hands a publisher or a stream to the request's {@link AsyncResponseBody}. */
  static ResponseBody live(
      Object source, boolean events, ResultWriter writer, HttpServletRequest request) {
    Scope scope = ScopeFilter.scopeOf(request);
    StreamFormat format =
        new StreamFormat(
            events, item -> events ? committedEvent(item, writer, scope) : jsonLine(item, writer));
    AsyncResponseBody.Start start =
        scope.get(AsyncResponseBody.class).open(source, format, request);
    return new ResponseBody(
        events ? EVENTS : JSON_LINES, -1, out -> start.writeTo((ServletOutputStream) out));
  }

  private static byte[] jsonLine(@Nullable Object item, ResultWriter writer) {
    return (oneLine(writer.write(item)) + "\n").getBytes(UTF_8);
  }

  /**
   * Serializes an event, and then commits the work behind it. A client acts on each event as it
   * comes, so the end of the response would be too late.
   */
  private static byte[] committedEvent(@Nullable Object item, ResultWriter writer, Scope scope) {
    String text = event((Event) requireNonNull(item, "An event is null."), writer) + "\n";
    try (Scope.Activation ignored = scope.activate()) {
      scope.complete();
    }
    return text.getBytes(UTF_8);
  }

  private static ResponseBody text(
      String fallback, String text, @Nullable String declared, BufferedResponse pending) {
    String name = declared == null ? null : TextDecoder.charsetName(declared);
    if (declared != null && name == null) {
      pending.setHeader("Content-Type", declared + ";charset=utf-8");
    }
    Charset charset = name == null ? UTF_8 : Charset.forName(name);
    if (!charset.equals(UTF_8) && !charset.newEncoder().canEncode(text)) {
      throw new IllegalStateException(
          "The result holds a character that "
              + charset
              + " lacks. Declare UTF-8 in Content-Type.");
    }
    return bytes(fallback, text.getBytes(charset));
  }

  private static void send(byte[] bytes, OutputStream out) {
    try {
      out.write(bytes);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // JSON holds a raw line break only between tokens, where a mapper set to indent puts them.
  private static String oneLine(byte[] json) {
    return new String(json, UTF_8).replace('\n', ' ').replace('\r', ' ');
  }

  private static String event(Event event, ResultWriter writer) {
    String head =
        (event.name() == null ? "" : "event: " + event.name() + "\n")
            + (event.id() == null ? "" : "id: " + event.id() + "\n");
    if (event.data() instanceof ControlLines notice) {
      return head + notice.lines();
    }
    String data =
        event.data() instanceof String text
            ? text
            : oneLine(writer.forType(event.type().type()).write(event.data()));
    return head + "data: " + data.replaceAll("\r\n|\r|\n", "\ndata: ") + "\n";
  }

  /** Sends this body. The status and the application's headers are set already. */
  public void send(HttpServletRequest request, HttpServletResponse response) throws Exception {
    int status = response.getStatus();
    boolean hasBody = contentType != null && status != 204 && status != 205 && status != 304;
    if (hasBody) {
      if (response.getContentType() == null) {
        response.setContentType(contentType);
      }
      if (length >= 0) {
        response.setContentLengthLong(length);
      }
      if (EVENTS.equals(contentType) && !response.containsHeader("Cache-Control")) {
        response.setHeader("Cache-Control", "no-cache");
      }
      if ((EVENTS.equals(contentType) || JSON_LINES.equals(contentType))
          && !response.containsHeader(BUFFERING)) {
        response.setHeader(BUFFERING, "no");
      }
    }

    if (hasBody && !request.getMethod().equals("HEAD")) {
      body.writeTo(response.getOutputStream());
    }
  }
}
