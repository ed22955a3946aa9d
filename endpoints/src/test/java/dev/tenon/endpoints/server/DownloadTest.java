package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownloadTest extends RoutesFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bytes=2-4    | 206 234        | bytes 2-4/10
      bytes=7-     | 206 789        | bytes 7-9/10
      bytes=-2     | 206 89         | bytes 8-9/10
      bytes=-20    | 206 0123456789 | bytes 0-9/10
      bytes=8-99999999999999999999 | 206 89 | bytes 8-9/10
      bytes=10-    | 416            | bytes */10
      bytes=-0     | 416            | bytes */10
      bytes=4-2    | 200 0123456789 |
      bytes=0-1,4- | 200 0123456789 |
      lines=1-2    | 200 0123456789 |
      """)
  void aRangeGetsItsBytesOr416(String range, String expected, String contentRange)
      throws Exception {
    Files.writeString(folder.resolve("digits"), "0123456789");
    for (String path : List.of("/r/file?name=digits", "/r/bytes?name=digits")) {
      App.Reply reply = app.get(path, "Range", range);
      assertThat(reply.status() == 416 ? "416" : reply.toString()).isEqualTo(expected);
      assertThat(reply.header("Content-Range")).isEqualTo(contentRange);
    }
  }

  @Test
  void theTagFollowsTheFile() throws Exception {
    String path = "/r/file?name=a.txt";
    Files.writeString(folder.resolve("a.txt"), "one");
    String tag = app.get(path).header("ETag");
    assertThat(app.get(path, "If-None-Match", "\"x\", W/" + tag)).hasToString("304 ");
    assertThat(app.get(path, "If-Range", tag, "Range", "bytes=1-")).hasToString("206 ne");
    assertThat(app.call("HEAD", path).header("Content-Length")).isEqualTo("3");
    Files.writeString(folder.resolve("a.txt"), "other");
    assertThat(app.get(path, "If-None-Match", tag)).hasToString("200 other");
    assertThat(app.get(path, "If-Range", tag, "Range", "bytes=1-")).hasToString("200 other");
    assertThat(app.get(path, "If-Match", tag).status()).isEqualTo(412);
    assertThat(app.get("/r/file?name=absent")).hasToString("404 {'detail':'Not Found'}");
    assertThat(app.get("/r/file?name=.").status()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ../..%5Cetc/a.txt       | filename="a.txt"
      a%22;%0D%0Ab%E2%80%AE   | filename="a__b"; filename*=UTF-8''a%22%3Bb
      Zo%C3%AB.pdf            | filename="Zo_.pdf"; filename*=UTF-8''Zo%C3%AB.pdf
      ..                      | filename="download"
      """)
  void aFileNameStaysAName(String name, String expected) throws Exception {
    assertThat(app.get("/r/bytes?name=" + name).header("Content-Disposition"))
        .isEqualTo("attachment; " + expected);
  }
}
