package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ConstraintChecker;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import dev.tenon.internal.support.TextParser;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The form of an OAuth2 password grant (RFC 6749, section 4.3.2). */
public record PasswordGrantValue(DeclaredType declared, List<TextValue> fields)
    implements RequestValue {
  static PasswordGrantValue of(DeclaredType declared) {
    return new PasswordGrantValue(
        declared,
        List.of(
            field("username", null),
            field("password", null),
            field("scope", ""),
            field("grant_type", "password")));
  }

  @Override
  public boolean isInBody() {
    return true;
  }

  private static TextValue field(String name, @Nullable String fallback) {
    return new TextValue(
        RequestPart.BODY,
        name,
        DeclaredType.required(String.class),
        TextParser.of(String.class),
        String.class,
        /* commaSeparated= */ false,
        fallback == null ? null : List.of(fallback),
        String.class,
        ConstraintChecker.NONE);
  }

  @Override
  public @Nullable Object read(RouteRequest request, ProblemCollector problems) {
    if (declared.optional()
        && request.content().field("username").isEmpty()
        && request.content().field("password").isEmpty()) {
      return declared.absent();
    }
    int before = problems.count();
    List<String> texts =
        fields.stream().map(field -> String.valueOf(field.read(request, problems))).toList();
    if (!texts.get(3).equals("password")) {
      problems.add("literal_error", List.of("body", "grant_type"), "Input should be password");
    }
    Set<String> scopes =
        Arrays.stream(texts.get(2).split(" ", -1))
            .filter(scope -> !scope.isEmpty())
            .collect(Collectors.toSet());
    return problems.count() > before
        ? null
        : declared.wrap(new Credentials(texts.get(0), texts.get(1), scopes));
  }
}
