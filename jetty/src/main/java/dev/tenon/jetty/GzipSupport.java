package dev.tenon.jetty;

import java.nio.ByteBuffer;
import org.eclipse.jetty.compression.gzip.GzipCompression;
import org.eclipse.jetty.compression.gzip.GzipEncoderConfig;
import org.eclipse.jetty.compression.server.CompressionConfig;
import org.eclipse.jetty.compression.server.CompressionHandler;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Configures Jetty's compression handler. */
final class GzipSupport {
  private static final int SMALLEST_BYTES = 1_000;

  private GzipSupport() {}

  static Handler wrap(Handler next) {
    GzipCompression gzip = new GzipCompression();
    gzip.setMinCompressSize(SMALLEST_BYTES);
    // What the application flushes must reach the client, whatever its content type.
    GzipEncoderConfig encoder = new GzipEncoderConfig();
    encoder.setSyncFlush(true);
    gzip.setDefaultEncoderConfig(encoder);
    CompressionHandler compression =
        new CompressionHandler(new StreamBypass(next)) {
          // Jetty would compress the part, while its Content-Range counts the plain bytes.
          @Override
          public boolean handle(Request request, Response response, Callback callback)
              throws Exception {
            return request.getHeaders().contains(HttpHeader.RANGE)
                ? next.handle(request, response, callback)
                : super.handle(request, response, callback);
          }
        };
    compression.putCompression(gzip);
    compression.putConfiguration(
        "/",
        CompressionConfig.builder()
            .defaults()
            .compressIncludeMethod("PUT")
            .compressIncludeMethod("PATCH")
            .compressIncludeMethod("DELETE")
            .compressExcludeMimeType("text/event-stream")
            .compressExcludeMimeType("application/jsonl")
            .decompressExcludeEncoding("gzip")
            .build());
    return compression;
  }

  /** Sends a stream past the compressor, which would keep its memory while the stream is open. */
  private static final class StreamBypass extends Handler.Wrapper {
    StreamBypass(Handler next) {
      super(next);
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) throws Exception {
      if (!(response instanceof Response.Wrapper compressing)) {
        return super.handle(request, response, callback);
      }

      return super.handle(
          request,
          new Response.Wrapper(request, compressing) {
            private @Nullable Response target;

            @Override
            public void write(boolean last, ByteBuffer content, Callback written) {
              if (target == null) {
                // The endpoints put this header on each stream of items.
                target =
                    getHeaders().contains("X-Accel-Buffering", "no")
                        ? compressing.getWrapped()
                        : compressing;
              }
              target.write(last, content, written);
            }
          },
          callback);
    }
  }
}
