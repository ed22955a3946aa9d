package dev.tenon.jetty;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;

/**
 * Stores the bytes of one request body, first in memory and then in a temporary file. Written, then
 * read.
 */
final class BodyBuffer {
  private static final int MIN_BLOCK_BYTES = 256;
  private static final int MAX_BLOCK_BYTES = 16 << 10;
  private static final int MAX_MEMORY_BYTES = 1 << 20;

  /** The most that the endpoint will read. */
  final long limit;

  private final BodyBudget budget;
  private final Deque<ByteBuffer> blocks = new ArrayDeque<>(2);
  private @Nullable FileChannel file;
  private long filePosition;
  private long reserved;
  private long inMemory;

  BodyBuffer(BodyBudget budget, long limit) {
    this.budget = budget;
    this.limit = limit;
  }

  /** Copies the bytes, or returns false if the budget is used up. */
  synchronized boolean write(ByteBuffer bytes) throws IOException {
    if (!budget.reserve(bytes.remaining(), reserved, limit)) {
      return false;
    }
    reserved += bytes.remaining();

    while (bytes.hasRemaining()) {
      ByteBuffer block = blocks.peekLast();
      if (file != null) {
        file.write(bytes);
      } else if (block != null && block.hasRemaining()) {
        int count = Math.min(block.remaining(), bytes.remaining());
        block.put(bytes.slice(bytes.position(), count));
        bytes.position(bytes.position() + count);
      } else {
        grow(bytes.remaining());
      }
    }
    return true;
  }

  // Blocks grow with the body, so that one that comes byte by byte costs little more than its size.
  private void grow(int wanted) throws IOException {
    int size =
        (int) Math.min(MAX_BLOCK_BYTES, Math.max(MIN_BLOCK_BYTES, Math.max(wanted, inMemory)));
    if (inMemory <= MAX_MEMORY_BYTES && budget.reserveMemory(size, inMemory)) {
      inMemory += size;
      blocks.add(ByteBuffer.allocate(size));
    } else {
      file =
          FileChannel.open(
              Files.createTempFile("tenon-body", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
  }

  /** The next bytes; or null, after giving the budget back, when all have been read. */
  synchronized @Nullable ByteBuffer read() throws IOException {
    ByteBuffer block = blocks.poll();
    if (block != null) {
      return block.flip();
    }

    if (file != null && filePosition < file.size()) {
      block = ByteBuffer.allocate(MAX_BLOCK_BYTES);
      filePosition += file.read(block, filePosition);
      return block.flip();
    }
    release();
    return null;
  }

  synchronized void release() {
    if (reserved > 0) {
      budget.release(reserved, inMemory);
      reserved = 0;
      inMemory = 0;
      blocks.clear();
      IO.close(file);
      file = null;
    }
  }
}
