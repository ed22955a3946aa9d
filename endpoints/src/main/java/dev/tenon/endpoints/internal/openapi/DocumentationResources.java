package dev.tenon.endpoints.internal.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.internal.request.RequestPath;
import dev.tenon.endpoints.internal.response.ResponseBody;
import dev.tenon.internal.support.RouteIndex;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves {@code /openapi.json}, and Swagger UI under {@code /docs} from its webjar. */
public final class DocumentationResources {
  private static final Map<String, String> ASSETS =
      Map.of(
          "swagger-ui.css",
          "text/css;charset=utf-8",
          "swagger-ui-bundle.js",
          "text/javascript;charset=utf-8",
          "favicon-32x32.png",
          "image/png",
          "oauth2-redirect.html",
          "text/html;charset=utf-8",
          "oauth2-redirect.js",
          "text/javascript;charset=utf-8");

  private static final String WEBJAR = "META-INF/resources/webjars/swagger-ui/";

  /** That of this module's POM. A fat jar often lacks the file that names it. */
  private static final String USUAL_VERSION = "5.35.1";

  // Every URL is relative, so nothing from the request is written into the page.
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
      <script>SwaggerUIBundle({url: "ROOT/openapi.json", dom_id: "#ui", validatorUrl: null,
        oauth2RedirectUrl: new URL("ROOT/docs/oauth2-redirect.html", location).href});</script>
      </html>
      """;

  private final Supplier<OpenApiDocument> source;
  private @Nullable OpenApiDocument document;
  private final @Nullable String assetFolder;

  public DocumentationResources(Supplier<OpenApiDocument> source, boolean withPage) {
    this.source = source;
    this.assetFolder = withPage ? assetFolder() : null;
  }

  private static String assetFolder() {
    ClassLoader loader = DocumentationResources.class.getClassLoader();
    String folder = WEBJAR + USUAL_VERSION + "/";
    if (loader.getResource(folder + "swagger-ui.css") != null) {
      return folder;
    }
    // The application has chosen another version.
    Properties webjar = new Properties();
    try (InputStream in = resource("META-INF/maven/org.webjars/swagger-ui/pom.properties")) {
      webjar.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return WEBJAR + webjar.getProperty("version") + "/";
  }

  private static InputStream resource(String name) {
    InputStream in = DocumentationResources.class.getClassLoader().getResourceAsStream(name);
    if (in == null) {
      throw new IllegalStateException(
          "/docs needs org.webjars:swagger-ui on the class path. Add it, or call docs(false) on Endpoints.");
    }
    return in;
  }

  // Made when it is first asked for, so that a service pays nothing for it at start-up.
  private synchronized OpenApiDocument document() {
    if (document == null) {
      document = source.get();
    }
    return document;
  }

  /** Whether the path is that of the document or of the page, or lies below the page. */
  public boolean covers(List<String> path) {
    return path.equals(List.of("openapi.json"))
        || (assetFolder != null && !path.isEmpty() && path.get(0).equals("docs"));
  }

  /** What is served at {@code path}, or null. */
  public @Nullable ResponseBody find(List<String> path, HttpServletRequest request)
      throws IOException {
    if (path.size() == 1 && path.get(0).equals("openapi.json")) {
      String forwarded =
          Objects.toString(request.getAttribute(RouteIndex.FORWARDED_PREFIX_ATTRIBUTE), "");
      return ResponseBody.bytes(
          ResponseBody.JSON, document().render(forwarded + RequestPath.base(request)));
    }
    if (assetFolder == null || path.isEmpty() || path.size() > 2 || !path.get(0).equals("docs")) {
      return null;
    }
    if (path.size() == 1) {
      return ResponseBody.bytes(
          "text/html;charset=utf-8",
          PAGE.replace("ROOT", RequestPath.decoded(request).endsWith("/") ? ".." : ".")
              .getBytes(UTF_8));
    }
    String asset = path.get(1);
    String type = ASSETS.get(asset);
    if (type == null) {
      return null;
    }
    try (InputStream in = resource(assetFolder + asset)) {
      return ResponseBody.bytes(type, in.readAllBytes());
    }
  }
}
