package dev.tenon.endpoints.internal.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.internal.response.Payload;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Serves {@code /openapi.json}, and Swagger UI under {@code /docs} from its webjar. */
public final class Docs {
  private static final Map<String, String> ASSETS =
      Map.of(
          "swagger-ui.css",
          "text/css;charset=utf-8",
          "swagger-ui-bundle.js",
          "text/javascript;charset=utf-8",
          "favicon-32x32.png",
          "image/png");

  // Every address is relative, so nothing from the request is written into the page.
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>API documentation</title>
      <link rel="icon" href="ROOT/docs/favicon-32x32.png">
      <link rel="stylesheet" href="ROOT/docs/swagger-ui.css">
      <div id="ui"></div>
      <script src="ROOT/docs/swagger-ui-bundle.js"></script>
      <script>SwaggerUIBundle({url: "ROOT/openapi.json", dom_id: "#ui", validatorUrl: null});</script>
      </html>
      """;

  private final Document document;
  private final @Nullable String assetFolder;

  public Docs(Document document, boolean withPage) {
    this.document = document;
    this.assetFolder = withPage ? assetFolder() : null;
  }

  private static String assetFolder() {
    Properties webjar = new Properties();
    try (InputStream in = resource("META-INF/maven/org.webjars/swagger-ui/pom.properties")) {
      webjar.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "META-INF/resources/webjars/swagger-ui/" + webjar.getProperty("version") + "/";
  }

  private static InputStream resource(String name) {
    InputStream in = Docs.class.getClassLoader().getResourceAsStream(name);
    if (in == null) {
      throw new IllegalStateException(
          "/docs needs org.webjars:swagger-ui on the class path. Add it, or call docs(false) on Endpoints.");
    }
    return in;
  }

  /** What is served at {@code path}, below the address {@code base}; or null. */
  public @Nullable Payload find(String path, String base) throws IOException {
    if (path.equals("/openapi.json")) {
      return Payload.bytes(Payload.JSON, document.render(base));
    }
    if (assetFolder == null) {
      return null;
    }
    if (path.equals("/docs") || path.equals("/docs/")) {
      return Payload.bytes(
          "text/html;charset=utf-8",
          PAGE.replace("ROOT", path.endsWith("/") ? ".." : ".").getBytes(UTF_8));
    }
    String asset = path.startsWith("/docs/") ? path.substring("/docs/".length()) : "";
    String type = ASSETS.get(asset);
    if (type == null) {
      return null;
    }
    try (InputStream in = resource(assetFolder + asset)) {
      return Payload.bytes(type, in.readAllBytes());
    }
  }
}
