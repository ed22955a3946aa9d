package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.OAuth2;
import dev.tenon.endpoints.OpenIdConnect;
import dev.tenon.endpoints.Scopes;
import dev.tenon.endpoints.internal.binding.CredentialValue;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes security schemes, and what each operation needs of them. */
final class SecuritySchemeWriter {
  private final ObjectNode schemes;
  private final Map<Annotation, String> names = new HashMap<>();

  SecuritySchemeWriter(ObjectNode schemes) {
    this.schemes = schemes;
  }

  /** All the required secrets together; and as alternatives, those with each optional one. */
  void describe(
      ObjectNode operation, List<RouteGuard> guards, List<RequestValueCollector.ValueUse> uses) {
    List<String> scopes =
        guards.stream()
            .map(RouteGuard::identity)
            .filter(Scopes.class::isInstance)
            .flatMap(each -> Arrays.stream(((Scopes) each).value()))
            .distinct()
            .toList();
    ObjectNode required = operation.objectNode();
    ObjectNode optional = operation.objectNode();
    for (RequestValueCollector.ValueUse use : uses) {
      if (use.value() instanceof CredentialValue secret) {
        String name = names.computeIfAbsent(secret.scheme(), this::define);
        scopes.forEach(
            (secret.declared().optional() || use.deferred() ? optional : required).putArray(name)
                ::add);
        for (JsonNode flow : schemes.get(name).path("flows")) {
          scopes.forEach(scope -> flow.withObjectProperty("scopes").put(scope, ""));
        }
      }
    }
    if (required.isEmpty() && optional.isEmpty()) {
      return;
    }
    ArrayNode alternatives = operation.putArray("security");
    for (Map.Entry<String, JsonNode> extra : optional.properties()) {
      if (!required.has(extra.getKey())) {
        alternatives.add(required.deepCopy().set(extra.getKey(), extra.getValue()));
      }
    }
    alternatives.add(required);
  }

  private static ObjectNode flow(ObjectNode scheme, String name) {
    return scheme.put("type", "oauth2").putObject("flows").putObject(name);
  }

  private String define(Annotation annotation) {
    ObjectNode scheme = schemes.objectNode();
    if (annotation instanceof ApiKey key) {
      scheme
          .put("type", "apiKey")
          .put("name", key.value())
          .put("in", key.in().name().toLowerCase(Locale.ROOT));
    } else if (annotation instanceof OpenIdConnect provider) {
      scheme.put("type", "openIdConnect").put("openIdConnectUrl", provider.value());
    } else if (annotation instanceof OAuth2 code) {
      flow(scheme, "authorizationCode")
          .put("authorizationUrl", code.authorizationUrl())
          .put("tokenUrl", code.tokenUrl())
          .putObject("scopes");
    } else if (annotation instanceof Bearer bearer && !bearer.tokenUrl().isEmpty()) {
      flow(scheme, "password").put("tokenUrl", bearer.tokenUrl()).putObject("scopes");
    } else {
      scheme.put("type", "http").put("scheme", annotation instanceof Basic ? "basic" : "bearer");
    }
    String base = scheme.path("scheme").asString(scheme.path("type").asString());
    String name = base;
    for (int n = 2; schemes.has(name) && !schemes.get(name).equals(scheme); n++) {
      name = base + n;
    }
    schemes.set(name, scheme);
    return name;
  }
}
