package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class AccessLogTest {
  @Test
  void aLineShowsNoCredential() throws Exception {
    BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    Logger log = Logger.getLogger("dev.tenon.access");
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            lines.add(record.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    log.addHandler(handler);
    try (TenonServer server = Shop.server().accessLog().start()) {
      Wire.call(
          server,
          "GET /tags/a%20b?key=secret",
          "Authorization: Basic c2VjcmV0OnNlY3JldA==",
          "Cookie: a=secret",
          "Referer: /?secret");
      assertThat(lines.take()).matches("127.0.0.1 \"GET /tags/a%20b HTTP/1.1\" 200 3 \\d+ ms");

      Wire.call(server, "GET /tags/a%0Ab");
      assertThat(lines.take()).contains(" 400 ").hasLineCount(1);
    } finally {
      log.removeHandler(handler);
    }
  }
}
