package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TlsTest {
  private static final String PASSWORD = "open-sesame";

  @TempDir static Path folder;
  private static Path store;
  private static SSLContext trusting;

  @BeforeAll
  static void createKey() throws Exception {
    store = folder.resolve("server.p12");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                store.toString()));
    command.addAll(
        List.of(
            ("-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass " + PASSWORD)
                .split(" ", -1)));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()));
    trusting = SSLContext.getInstance("TLS");
    trusting.init(null, trust.getTrustManagers(), null);
  }

  private static HttpResponse<String> send(HttpClient.Version version, HttpRequest.Builder request)
      throws Exception {
    return HttpClient.newBuilder()
        .sslContext(trusting)
        .version(version)
        .build()
        .send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @ParameterizedTest
  @EnumSource(HttpClient.Version.class)
  void servesBodiesStreamsAndFailedCommitsOverBothVersions(HttpClient.Version version)
      throws Exception {
    try (TenonServer server = Shop.server().tls(store, PASSWORD).start()) {
      URI uri = server.uri();
      assertThat(uri).hasScheme("https");
      for (String text : List.of("small", "x".repeat(300_000))) {
        var known = HttpRequest.BodyPublishers.ofString(text);
        for (var body : List.of(known, HttpRequest.BodyPublishers.fromPublisher(known))) {
          HttpResponse<String> echo =
              send(version, HttpRequest.newBuilder(uri.resolve("echo")).POST(body));
          assertThat(echo.version()).isEqualTo(version);
          assertThat(echo.body()).isEqualTo(text);
        }
      }
      assertThat(send(version, HttpRequest.newBuilder(uri.resolve("lines"))).body())
          .hasLineCount(5000);
      assertThat(send(version, HttpRequest.newBuilder(uri.resolve("uncommitted"))).statusCode())
          .isEqualTo(500);
      assertThat(send(version, HttpRequest.newBuilder(uri.resolve("client"))).body())
          .isEqualTo("127.0.0.1 " + uri + "client");
    }
  }

  public static void main(String[] arguments) {
    Shop.server().tls(Path.of(arguments[0]), PASSWORD).start();
  }

  @ParameterizedTest
  @CsvSource({"jetty-(http2|alpn)-.*, false", "jetty-alpn-.*, true"})
  void withoutTheOptionalJarsItServesHttp1AndWarnsOfHalfOfThem(String absent, boolean warns)
      throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !new File(entry).getName().matches(absent))
            .collect(Collectors.joining(File.pathSeparator));
    Process jvm =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                classPath,
                TlsTest.class.getName(),
                store.toString())
            .redirectErrorStream(true)
            .start();
    try {
      BufferedReader output = jvm.inputReader(UTF_8);
      StringBuilder before = new StringBuilder();
      String line = output.readLine();
      for (; line != null && !line.startsWith("Listening on "); line = output.readLine()) {
        before.append(line);
      }
      assertThat(line).as("%s", before).isNotNull();
      URI uri = URI.create(line.substring("Listening on ".length()));

      HttpResponse<String> reply =
          send(HttpClient.Version.HTTP_2, HttpRequest.newBuilder(uri.resolve("tags/a")));

      assertThat(reply.body()).isEqualTo("a");
      assertThat(reply.version()).isEqualTo(HttpClient.Version.HTTP_1_1);
      assertThat(before.toString().contains("jetty-alpn-java-server")).isEqualTo(warns);
    } finally {
      jvm.destroyForcibly();
    }
  }

  @Test
  void servesWebSockets() throws Exception {
    CompletableFuture<String> reply = new CompletableFuture<>();
    try (TenonServer server = Shop.server().tls(store, PASSWORD).pathPrefix("/api").start()) {
      HttpClient.newBuilder()
          .sslContext(trusting)
          .build()
          .newWebSocketBuilder()
          .buildAsync(
              URI.create(server.uri().toString().replace("https", "wss") + "socket"),
              new WebSocket.Listener() {
                @Override
                public CompletionStage<?> onText(
                    WebSocket socket, CharSequence text, boolean last) {
                  reply.complete(text.toString());
                  return null;
                }
              })
          .join()
          .sendText("hello", true)
          .join();

      assertThat(reply.get()).isEqualTo("hello");
    }
  }

  @Test
  void theSessionCookieIsSecure() throws Exception {
    try (TenonServer server = Shop.server().tls(store, PASSWORD).sessions().start()) {
      assertThat(
              send(
                      HttpClient.Version.HTTP_2,
                      HttpRequest.newBuilder(server.uri().resolve("visits")))
                  .headers()
                  .firstValue("Set-Cookie")
                  .orElseThrow())
          .contains("; Secure");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "server.p12, my-secret, the password is wrong",
    "my-secret, server.p12, there is no readable file",
    "notes.txt, my-secret, no PKCS #12 or JKS"
  })
  void aBadKeyStoreIsOneLineWithoutTheSecret(String file, String password, String problem)
      throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "my-secret");

    assertThatThrownBy(Shop.server().tls(folder.resolve(file), password)::start)
        .hasMessageContaining(problem)
        .hasMessageNotContaining("my-secret")
        .hasNoCause()
        .satisfies(failure -> assertThat(failure.getStackTrace()).isEmpty());
  }
}
