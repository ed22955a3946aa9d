package dev.tenon.jetty;

import java.nio.ByteBuffer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** A request whose first chunk has been read, and is given out again. */
final class PeekedRequest extends Request.Wrapper {
  private volatile Content.@Nullable Chunk first;

  /** Copies the bytes, so that nothing needs releasing if the body is never read. */
  PeekedRequest(Request request, Content.Chunk chunk) {
    super(request);
    if (chunk.hasRemaining()) {
      byte[] bytes = new byte[chunk.remaining()];
      chunk.getByteBuffer().get(bytes);
      first = Content.Chunk.from(ByteBuffer.wrap(bytes), chunk.isLast());
      chunk.release();
    } else {
      first = chunk;
    }
  }

  @Override
  public Content.@Nullable Chunk read() {
    Content.Chunk chunk = first;
    if (chunk == null) {
      return super.read();
    }
    first = null;
    return chunk;
  }

  @Override
  public void demand(Runnable onAvailable) {
    if (first != null) {
      getContext().execute(onAvailable);
    } else {
      super.demand(onAvailable);
    }
  }

  @Override
  public boolean consumeAvailable() {
    first = null;
    return super.consumeAvailable();
  }
}
