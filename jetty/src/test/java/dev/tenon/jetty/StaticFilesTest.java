package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class StaticFilesTest extends StaticFolderFixture {
  @Test
  void aBadPathOrFolderIsRefusedWhereItIsWritten() {
    for (String path : List.of("assets", "/assets/*", "/a/../b", "", "//")) {
      assertThatIllegalArgumentException().isThrownBy(() -> Shop.server().staticFiles(path, root));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shop.server().staticFiles("/", root.resolve("missing")))
        .withMessageContaining("missing");
  }

  @Test
  void filesHaveRangesAndTagsAndLeaveTheRestToRoutes() throws Exception {
    Path linked = Files.createSymbolicLink(root.resolve("current"), folder());
    try (var server =
        Shop.server().staticFiles("/assets", linked).staticFiles("/", linked).start()) {
      for (String base : List.of("GET /assets", "GET ")) {
        Wire.Answer whole = call(server, base + "/a.txt");
        assertThat(whole).hasToString("200 0123456789");
        assertThat(call(server, base + "/a.txt", "Range: bytes=2-4")).hasToString("206 234");
        assertThat(
                call(server, base + "/a.txt", "If-None-Match: " + whole.headers().get("ETag"))
                    .status())
            .isEqualTo(304);
        assertThat(call(server, base + "/in.txt")).hasToString("200 0123456789");
        assertThat(call(server, base + "/100%25%20%C3%A9.css")).hasToString("200 odd");
        assertThat(call(server, base + "/site/")).hasToString("200 page");
        assertThat(call(server, base + "/bare/")).hasToString("403 {\"detail\":\"Forbidden\"}");
        assertThat(call(server, base + "/none")).hasToString("404 {\"detail\":\"Not Found\"}");
      }
      assertThat(call(server, "GET /assets/generated")).hasToString("200 by a route");
      assertThat(call(server, "GET /tags/a%2Fb%25")).hasToString("200 a/b%");
    }
  }

  @Test
  void nothingOutsideTheFolderIsServed() throws Exception {
    try (var server = Shop.server().staticFiles("/assets", folder()).start()) {
      for (String path :
          List.of(
              "out.txt",
              "up/secret.txt",
              "trap/",
              "trap/index.html",
              "../secret.txt",
              "..%2Fsecret.txt",
              "..%2fpublic2%2fb.txt",
              "%2e%2e/secret.txt",
              "%2e%2e%2Fsecret.txt",
              "%252e%252e/secret.txt",
              "..%252Fsecret.txt",
              "bare%2F..%2F..%2Fsecret.txt",
              "..;/secret.txt",
              "..%5Csecret.txt",
              "a.txt%00",
              root + "/secret.txt",
              (root + "/secret.txt").replace("/", "%2F"),
              "file:" + (root + "/secret.txt").replace("/", "%2F"))) {
        Wire.Answer answer = call(server, "GET /assets/" + path);
        assertThat(answer.status()).as(path).isBetween(400, 404);
        assertThat(answer.body()).as(path).startsWith("{\"detail\":");
      }
    }
  }
}
