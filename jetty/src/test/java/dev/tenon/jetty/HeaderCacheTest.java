package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderCacheTest extends TransportFixture {
  @Test
  void tokensThatDifferOnlyInCaseStayApartOnOneConnection() throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      for (String token : List.of("abcDEF", "ABCdef", "abcdef", "abcDEF")) {
        assertThat(wire.request("GET /token", "Authorization: Bearer " + token).answer().body())
            .isEqualTo(token);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Cookie,sid=aB",
    "Content-Type,Application/Json",
    "Content-Type,text/plain; charset=Utf-8",
    "Cache-Control,No-Cache",
    "Accept-Encoding,Gzip",
    "Accept-Language,en-US",
    "User-Agent,Curl",
    "Connection,Keep-Alive"
  })
  void eachHeaderValueArrivesAsSent(String name, String value) throws Exception {
    try (TenonServer server = server().start();
        Wire wire = new Wire(server.uri())) {
      for (String sent :
          List.of(value, value.toLowerCase(Locale.ROOT), value.toUpperCase(Locale.ROOT), value)) {
        assertThat(wire.request("GET /header?name=" + name, name + ": " + sent).answer().body())
            .isEqualTo(sent);
      }
    }
  }
}
