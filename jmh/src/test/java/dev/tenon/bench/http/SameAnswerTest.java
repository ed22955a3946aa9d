package dev.tenon.bench.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameAnswerTest {
  @ParameterizedTest
  @CsvSource({
    "Hand,servlet",
    "Tenon,servlet",
    "Hand,endpoint",
    "Tenon,endpoint",
    "Spring,endpoint"
  })
  void everyContenderGivesTheSameAnswer(String contender, String work) throws Exception {
    Server server = Servers.start(contender, work);
    try {
      var client = HttpClient.newHttpClient();
      var request =
          HttpRequest.newBuilder(
              URI.create("http://127.0.0.1:" + Servers.port(server) + Servers.PATH + "?n=7"));
      assertThat(client.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode())
          .isEqualTo(work.equals("servlet") ? 200 : 403);
      assertThat(
              client
                  .send(
                      request.header("X-Key", Servers.KEY).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body())
          .isEqualTo(work.equals("servlet") ? "Handler" : "{\"n\":7,\"by\":\"Handler\"}");
    } finally {
      server.stop();
    }
  }
}
