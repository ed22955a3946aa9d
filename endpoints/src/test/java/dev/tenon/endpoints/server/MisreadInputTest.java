package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Cookie;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What cannot be read as it was sent is refused, and never read as something else. */
class MisreadInputTest extends OnEachServer {
  static class Routes {
    @Post("/json")
    Object json(@Body Map<String, String> body) {
      return body;
    }

    @Post("/text")
    String text(@Body String body) {
      return body;
    }

    @Post("/lines")
    String lines(@Form List<Map<String, Integer>> line) {
      return line.toString();
    }

    @Post("/upload")
    String upload(@Form Part file) {
      return file.getSubmittedFileName();
    }

    @Get("/values/{name}")
    String values(
        @Path String name,
        @Query Optional<String> q,
        @Header Optional<String> note,
        @Cookie Optional<String> theme,
        @Basic Optional<Credentials> user) {
      return name + q.orElse("") + note.orElse("") + theme.orElse("");
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class));
  }

  @Test
  void jsonWithoutAContentTypeGets415() throws Exception {
    assertThat(app.send("POST", "/json", HttpRequest.BodyPublishers.ofString("{}")).toString())
        .startsWith("415")
        .contains("application/json");
  }

  @Test
  void aBrokenUtf16CharacterInJsonIsRefused() throws Exception {
    byte[] json = "{\"a\":\"bc\"}".getBytes(UTF_16BE);
    json[12] = (byte) 0xD8;
    assertThat(app.post("/json", "application/json", json).toString())
        .startsWith("400")
        .contains("not valid UTF-16");
  }

  @Test
  void textIsReadInItsDeclaredCharsetOrUtf8() throws Exception {
    assertThat(app.post("/text", "text/plain", "\uFEFFé".getBytes(UTF_8))).hasToString("200 é");
    assertThat(app.post("/text", "text/plain;charset=utf-16", "é".getBytes(UTF_16)))
        .hasToString("200 é");
    assertThat(app.post("/text", "text/plain", "é".getBytes(UTF_16)).toString())
        .startsWith("400")
        .contains("declare the charset");
  }

  private App.Reply lines(String... fields) throws Exception {
    var form = new StringBuilder();
    var parts = new StringBuilder();
    for (String field : fields) {
      String json = field.replace('\'', '"');
      form.append("&line=" + URLEncoder.encode(json, UTF_8));
      parts.append("--b\r\nContent-Disposition: form-data; name=\"line\"\r\n\r\n" + json + "\r\n");
    }
    App.Reply reply = app.form("/lines", form.substring(1));
    assertThat(
            app.post(
                "/lines", "multipart/form-data; boundary=b", (parts + "--b--\r\n").getBytes(UTF_8)))
        .hasToString(reply.toString());
    return reply;
  }

  @Test
  void eachJsonFieldOfAListIsOneWholeValue() throws Exception {
    assertThat(lines("{'n':1}", "{'m':2}")).hasToString("200 [{n=1}, {m=2}]");
    assertThat(lines("{'n':1", "'m':2}").problems())
        .containsExactly("json_invalid body.line.0", "json_invalid body.line.1");
    assertThat(lines("{'n", "m':2}").problems()).hasSize(2);
    assertThat(lines("{'n':1},{'m':2}").problems()).containsExactly("json_invalid body.line.0");
  }

  @Test
  void aRepeatedValueIsNotJoined() throws Exception {
    assertThat(app.get("/values/a?q=1&q=2", "Note", "1", "Note", "2").problems())
        .containsExactly("multiple_values query.q", "multiple_values header.note");
  }

  private App.Reply upload(byte[] disposition) throws Exception {
    String form =
        "--b\r\nContent-Disposition: form-data; "
            + new String(disposition, ISO_8859_1)
            + "\r\n\r\nx\r\n--b--\r\n";
    return app.post("/upload", "multipart/form-data; boundary=b", form.getBytes(ISO_8859_1));
  }

  @Test
  void anUploadsNameIsUtf8OrRefused() throws Exception {
    String named = "name=\"file\"; filename=\"résumé.txt\"";
    assertThat(upload(named.getBytes(UTF_8))).hasToString("200 résumé.txt");
    assertThat(upload("name=\"file\"; filename*=UTF-8''r%C3%A9.txt".getBytes(UTF_8)))
        .hasToString("200 ré.txt");
    for (String latin :
        List.of(
            named,
            "name=\"file\"; filename=\"é\"",
            "name=\"filé\"",
            "name=\"file\"; filename*=UTF-8''r%E9.txt")) {
      assertThat(upload(latin.getBytes(ISO_8859_1)).toString())
          .as(latin)
          .startsWith("400")
          .contains("UTF-8");
    }
  }

  /** Sends each character as one byte, and returns the whole response. */
  private String inLatin1(String target, String header) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), app.port())) {
      socket.setSoTimeout(10_000);
      socket
          .getOutputStream()
          .write(
              ("GET /shop/api" + target + " HTTP/1.0\r\n" + header + "\r\n\r\n")
                  .getBytes(ISO_8859_1));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void aValueThatARouteReadsIsUtf8OrRefused() throws Exception {
    assertThat(inLatin1("/values/a", "Note: é"))
        .contains(" 400 ", "header note is not valid UTF-8");
    assertThat(inLatin1("/values/a", "Cookie: theme=é"))
        .contains(" 400 ", "cookie theme is not valid UTF-8");
    assertThat(inLatin1("/values/a", "Cookie: other=é; theme=Ã©")).endsWith("\r\naé");
    assertThat(
            inLatin1(
                "/values/a",
                "Authorization: Basic "
                    + Base64.getEncoder().encodeToString("é:a".getBytes(ISO_8859_1))))
        .contains(" 401 ", "not valid UTF-8");
    for (String target :
        List.of("/values/%E9", "/values/é", "/values/a;%E9", "/values/a?q=%E9", "/values/a?q=é")) {
      assertThat(inLatin1(target, "Other: a")).as(target).contains(" 400 ");
    }
  }
}
