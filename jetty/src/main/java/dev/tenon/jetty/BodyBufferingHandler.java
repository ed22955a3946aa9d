package dev.tenon.jetty;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tenon.internal.support.BodyLimits;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.pathmap.PathSpecGroup;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.URIUtil;

/**
 * Lets an endpoint's request body arrive before the request gets a thread and a scope. Jetty's own
 * {@code EagerContentHandler} bounds neither the total of such bodies nor their time.
 *
 * <p>Other servlets, and routes that may stream their input, get their requests at once. So does a
 * request that declares too large a body, which the endpoint refuses without reading it.
 */
final class BodyBufferingHandler extends Handler.Wrapper {
  private static final String MULTIPART = "multipart/form-data";
  private static final int SMALL_BODY_BYTES = 4 << 10;

  private final ServletContextHandler context;
  private final BodyBudget budget;
  private final long timeoutMillis;

  BodyBufferingHandler(ServletContextHandler context, ServerOptions options) {
    super(context);
    this.context = context;
    this.budget = new BodyBudget(options.maxBufferedBytes);
    this.timeoutMillis = Math.min(MILLISECONDS.convert(options.bodyTimeout), Integer.MAX_VALUE);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    long length = request.getLength();
    Content.Chunk first = length > 0 && length <= SMALL_BODY_BYTES ? request.read() : null;
    if (first == null) {
      return bufferAndHandle(request, response, callback);
    }
    // A small body usually comes with its headers. Then its route need not be looked up.
    boolean whole = first.remaining() == length;
    Request peeked = new PeekedRequest(request, first);
    return whole
        ? super.handle(peeked, response, callback)
        : bufferAndHandle(peeked, response, callback);
  }

  private boolean bufferAndHandle(Request request, Response response, Callback callback)
      throws Exception {
    long limit = hasBody(request) ? limitOf(request) : BodyLimits.STREAMED;
    if (limit == BodyLimits.STREAMED || request.getLength() > limit) {
      return super.handle(request, response, callback);
    }

    new BufferedRequest(request, new BodyBuffer(budget, limit), timeoutMillis)
        .load(getHandler(), response, callback);
    return true;
  }

  private static boolean hasBody(Request request) {
    if (request.getLength() >= 0) {
      return request.getLength() > 0;
    }
    return request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING)
        || (request.getConnectionMetaData().getHttpVersion().getVersion()
                > HttpVersion.HTTP_1_1.getVersion()
            && !HttpMethod.CONNECT.is(request.getMethod()));
  }

  private long limitOf(Request request) {
    String path = context.getContext().getPathInContext(request.getHttpURI().getCanonicalPath());
    var matched =
        path == null || !context.isAvailable()
            ? null
            : context.getServletHandler().getMatchedServlet(URIUtil.decodePath(path));
    if (matched == null
        || !(context
                .getServletContext()
                .getAttribute(
                    BodyLimits.ATTRIBUTE_PREFIX
                        + matched.getResource().getServletHolder().getName())
            instanceof BodyLimits limits)) {
      return BodyLimits.STREAMED;
    }

    List<String> segments = PathSegments.of(path);
    int prefix =
        matched.getPathSpec().getGroup() == PathSpecGroup.PREFIX_GLOB
            ? PathSegments.of(matched.getMatchedPath().getPathMatch()).size()
            : 0;
    String type = request.getHeaders().get(HttpHeader.CONTENT_TYPE);
    return limits.limit(
        request.getMethod(),
        segments.subList(Math.min(prefix, segments.size()), segments.size()),
        type != null && type.regionMatches(true, 0, MULTIPART, 0, MULTIPART.length()));
  }
}
