package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * Calls one server over HTTP/1.1, with JSON in and out. Immutable, and safe for several threads. It
 * follows no redirect and keeps no cookie.
 *
 * <p>A path begins with a slash, may have a query, and is sent as it is written. A call that gets
 * no whole answer within 30 seconds throws {@link AssertionError}; for a stream that stays open,
 * use {@link #events} or {@link #socket}.
 */
public final class TestClient {
  static final int TIMEOUT_SECONDS = 30;

  private final HttpClient http;
  private final String address;
  private final Map<String, String> headers;

  private TestClient(HttpClient http, String address, Map<String, String> headers) {
    this.http = http;
    this.address = address;
    this.headers = headers;
  }

  /** Returns a client of the server at this address, which may end in a context path. */
  public static TestClient of(URI address) {
    return new TestClient(
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build(),
        requireNonNull(address, "address").toString().replaceFirst("/$", ""),
        Map.of());
  }

  /** Returns a client that also sends this header, in place of any other of that name. */
  public TestClient header(String name, String value) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(headers);
    all.put(requireNonNull(name, "name"), requireNonNull(value, "value"));
    return new TestClient(http, address, all);
  }

  /** Returns a client that also sends {@code Authorization: Bearer} with this token. */
  public TestClient bearer(String token) {
    return header("Authorization", "Bearer " + requireNonNull(token, "token"));
  }

  /**
   * Returns the URL of a path on the server.
   *
   * @throws IllegalArgumentException if it does not begin with a slash, or needs escaping
   */
  public URI uri(String path) {
    if (!requireNonNull(path, "path").startsWith("/")) {
      throw new IllegalArgumentException("A path begins with a slash: " + path);
    }
    return URI.create(address + path);
  }

  /** Sends a GET. */
  public TestResponse get(String path) {
    return send("GET", path, null);
  }

  /** Sends a DELETE. */
  public TestResponse delete(String path) {
    return send("DELETE", path, null);
  }

  /** Sends a POST, with a body as {@link #send} takes it. */
  public TestResponse post(String path, @Nullable Object body) {
    return send("POST", path, body);
  }

  /** Sends a PUT, with a body as {@link #send} takes it. */
  public TestResponse put(String path, @Nullable Object body) {
    return send("PUT", path, body);
  }

  /** Sends a PATCH, with a body as {@link #send} takes it. */
  public TestResponse patch(String path, @Nullable Object body) {
    return send("PATCH", path, body);
  }

  /** Posts a URL-encoded form. For files and repeated names, {@link #post} a {@link TestForm}. */
  public TestResponse postForm(String path, Map<String, String> fields) {
    TestForm form = new TestForm();
    for (Map.Entry<String, String> field : fields.entrySet()) {
      form = form.field(field.getKey(), field.getValue());
    }
    return header("Content-Type", form.contentType()).post(path, form);
  }

  /**
   * Sends a request. A {@code String} body, in UTF-8, and a {@code byte[]} go as they are, and null
   * is no body. A {@link TestForm} is sent as a form, and any other body as JSON. The type of all
   * but a form is {@code application/json} unless a {@link #header} gives another.
   */
  public TestResponse send(String method, String path, @Nullable Object body) {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri(path)).method(method, publisher(body));
    if (body != null) {
      request.header(
          "Content-Type", body instanceof TestForm form ? form.contentType() : "application/json");
    }
    headers.forEach(request::setHeader);
    String call = method + " " + path;
    return new TestResponse(
        call,
        await(http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray()), call));
  }

  /**
   * Opens a stream of server-sent events with a GET, and returns when its headers have come.
   *
   * @throws AssertionError that shows the answer, if that is not such a stream
   */
  public TestEventStream events(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri(path)).header("Accept", "text/event-stream");
    headers.forEach(request::setHeader);
    String call = "GET " + path;
    TestEventStream stream = new TestEventStream(call);
    CompletableFuture<HttpResponse<byte[]>> answer =
        http.sendAsync(
            request.build(),
            head ->
                head.headers().firstValue("Content-Type").orElse("").startsWith("text/event-stream")
                    ? HttpResponse.BodySubscribers.fromLineSubscriber(
                        stream.lineReader(), reader -> new byte[0], UTF_8, null)
                    : HttpResponse.BodySubscribers.ofByteArray());
    var unused = await(CompletableFuture.anyOf(stream.connected(), answer), call);
    if (!stream.connected().isDone()) {
      throw new AssertionError(
          "Expected an event stream, but " + new TestResponse(call, answer.join()));
    }
    return stream;
  }

  /**
   * Opens a WebSocket, with this client's headers.
   *
   * @throws AssertionError that shows the status, if the handshake is refused
   */
  public TestSocket socket(String path) {
    WebSocket.Builder builder = http.newWebSocketBuilder();
    headers.forEach(builder::header);
    return new TestSocket(
        builder,
        URI.create(uri(path).toString().replaceFirst("^http", "ws")),
        "The WebSocket " + path);
  }

  static <T> T await(Future<T> answer, String call) {
    try {
      return answer.get(TIMEOUT_SECONDS, SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof WebSocketHandshakeException refusal) {
        throw new AssertionError(
            call + " was refused with " + refusal.getResponse().statusCode() + ".", refusal);
      }
      throw new AssertionError(call + " failed: " + e.getCause(), e.getCause());
    } catch (TimeoutException e) {
      throw new AssertionError(call + " got no whole answer in " + TIMEOUT_SECONDS + " s.", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(call + " was interrupted.", e);
    } finally {
      answer.cancel(true);
    }
  }

  private static BodyPublisher publisher(@Nullable Object body) {
    if (body == null) {
      return BodyPublishers.noBody();
    }
    if (body instanceof TestForm form) {
      return BodyPublishers.ofByteArray(form.bytes());
    }
    return body instanceof byte[] bytes
        ? BodyPublishers.ofByteArray(bytes)
        : BodyPublishers.ofString(asText(body), UTF_8);
  }

  static String asText(Object value) {
    return value instanceof String text ? text : JsonMapper.shared().writeValueAsString(value);
  }
}
