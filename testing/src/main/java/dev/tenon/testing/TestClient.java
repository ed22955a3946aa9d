package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * Calls one server over HTTP/1.1, with JSON in and out. Immutable, and safe for several threads. It
 * follows no redirect and keeps no cookie.
 *
 * <p>A path begins with a slash, may have a query, and is sent as it is written. A call that gets
 * no whole answer within 30 seconds throws {@link AssertionError}; for a stream that stays open,
 * use {@link #uri} and the JDK's client.
 */
public final class TestClient {
  private static final int TIMEOUT_SECONDS = 30;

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

  /** Posts a URL-encoded form. */
  public TestResponse postForm(String path, Map<String, String> fields) {
    return header("Content-Type", "application/x-www-form-urlencoded")
        .post(
            path,
            fields.entrySet().stream()
                .map(
                    field ->
                        URLEncoder.encode(field.getKey(), UTF_8)
                            + "="
                            + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(Collectors.joining("&")));
  }

  /**
   * Sends a request. A {@code String} body, in UTF-8, and a {@code byte[]} go as they are, and null
   * is no body. Any other is written as JSON. A body's type is {@code application/json} unless a
   * {@link #header} gives another.
   */
  public TestResponse send(String method, String path, @Nullable Object body) {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri(path)).method(method, publisher(body));
    if (body != null) {
      request.header("Content-Type", "application/json");
    }
    headers.forEach(request::setHeader);
    Future<HttpResponse<byte[]>> answer =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    String call = method + " " + path;
    try {
      return new TestResponse(call, answer.get(TIMEOUT_SECONDS, SECONDS));
    } catch (ExecutionException e) {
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
    if (body instanceof String text) {
      return BodyPublishers.ofString(text, UTF_8);
    }
    return BodyPublishers.ofByteArray(
        body instanceof byte[] bytes ? bytes : JsonMapper.shared().writeValueAsBytes(body));
  }
}
