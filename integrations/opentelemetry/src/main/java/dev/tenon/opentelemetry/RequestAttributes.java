package dev.tenon.opentelemetry;

import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerAttributesGetter;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a request for the instrumenter. The response is its status. */
final class RequestAttributes
    implements HttpServerAttributesGetter<TracedRequest, Integer>, TextMapGetter<TracedRequest> {
  @Override
  public String getHttpRequestMethod(TracedRequest traced) {
    return traced.method;
  }

  @Override
  public List<String> getHttpRequestHeader(TracedRequest traced, String name) {
    return Collections.list(traced.request.getHeaders(name));
  }

  @Override
  public Integer getHttpResponseStatusCode(
      TracedRequest traced, Integer status, @Nullable Throwable error) {
    return status;
  }

  @Override
  public List<String> getHttpResponseHeader(TracedRequest traced, Integer status, String name) {
    return List.of();
  }

  @Override
  public String getUrlScheme(TracedRequest traced) {
    return traced.request.getScheme();
  }

  @Override
  public String getUrlPath(TracedRequest traced) {
    return traced.path;
  }

  @Override
  public @Nullable String getUrlQuery(TracedRequest traced) {
    return traced.query;
  }

  @Override
  public String getNetworkProtocolVersion(TracedRequest traced, @Nullable Integer status) {
    return traced.protocol.equals("HTTP/2.0") ? "2" : traced.protocol.replace("HTTP/", "");
  }

  @Override
  public String getNetworkPeerAddress(TracedRequest traced, @Nullable Integer status) {
    return traced.peerAddress;
  }

  @Override
  public Integer getNetworkPeerPort(TracedRequest traced, @Nullable Integer status) {
    return traced.peerPort;
  }

  @SuppressWarnings("deprecation") // Older propagators still call it.
  @Override
  public Iterable<String> keys(TracedRequest traced) {
    return Collections.list(traced.request.getHeaderNames());
  }

  @Override
  public @Nullable String get(@Nullable TracedRequest traced, String name) {
    return traced == null ? null : traced.request.getHeader(name);
  }

  @Override
  public Iterator<String> getAll(@Nullable TracedRequest traced, String name) {
    return traced == null
        ? Collections.emptyIterator()
        : getHttpRequestHeader(traced, name).iterator();
  }
}
