package dev.tenon.endpoints.internal.binding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.request.TextDecoder;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A bearer token, basic credentials or an API key, by which annotation {@code scheme} is. */
public record CredentialValue(Annotation scheme, DeclaredType declared) implements RequestValue {
  @Override
  public @Nullable Object read(RouteRequest request, ProblemCollector problems) {
    List<String> sent = sent(request);
    if (sent.size() > 1) {
      throw refusal("The credentials were sent more than once");
    }
    if (!sent.isEmpty() && !sent.get(0).isBlank()) {
      Object credentials = scheme instanceof Basic ? decode(sent.get(0)) : sent.get(0);
      if (!declared.accepts(credentials)) {
        throw refusal("The credentials are malformed");
      }
      return declared.wrap(credentials);
    }
    if (declared.optional()) {
      return declared.absent();
    }
    throw refusal("Not authenticated");
  }

  @Override
  public boolean isInBody() {
    return false;
  }

  private List<String> sent(RouteRequest request) {
    if (scheme instanceof ApiKey key) {
      return switch (key.in()) {
        case HEADER -> request.header(key.value());
        case QUERY -> request.query(key.value());
        case COOKIE -> request.cookie(key.value());
      };
    }
    String prefix = scheme instanceof Basic ? "Basic " : "Bearer ";
    List<String> found = new ArrayList<>(1);
    for (String header : request.header("Authorization")) {
      if (header.regionMatches(true, 0, prefix, 0, prefix.length())) {
        found.add(header.substring(prefix.length()).strip());
      }
    }
    return found;
  }

  private Credentials decode(String encoded) {
    String[] pair;
    try {
      pair = TextDecoder.decode(Base64.getDecoder().decode(encoded), UTF_8, "header").split(":", 2);
    } catch (IllegalArgumentException e) {
      throw refusal("The basic credentials are not valid Base64");
    } catch (HttpException e) {
      throw refusal("The basic credentials are not valid UTF-8");
    }
    if (pair.length < 2) {
      throw refusal("The basic credentials have no colon between name and password");
    }
    return new Credentials(pair[0], pair[1], Set.of());
  }

  private HttpException refusal(String detail) {
    return new HttpException(401, detail, Map.of("WWW-Authenticate", challenge()));
  }

  private String challenge() {
    if (scheme instanceof Basic basic) {
      return "Basic realm=\""
          + basic.realm().replaceAll("[\"\\\\]", "\\\\$0")
          + "\", charset=\"UTF-8\"";
    }
    return scheme instanceof ApiKey ? "APIKey" : "Bearer";
  }
}
