package dev.tenon.endpoints.internal.binding;

import static java.util.Objects.requireNonNull;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.request.FieldName;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ConstraintChecker;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A path variable, query parameter, header, cookie or form field.
 *
 * @param in the part of the request that holds it
 * @param converter null for an uploaded file
 * @param shownAs the class whose schema describes one text
 * @param defaults null if there is no default
 */
public record TextValue(
    RequestPart in,
    String name,
    DeclaredType declared,
    @Nullable TextParser converter,
    Class<?> shownAs,
    boolean commaSeparated,
    @Nullable List<String> defaults,
    AnnotatedElement element,
    ConstraintChecker.Check check)
    implements RequestValue {
  @Override
  public boolean isInBody() {
    return in == RequestPart.BODY;
  }

  @Override
  public boolean isSideEffectFree() {
    return !isInBody()
        && converter != null
        && !RequestParsers.isCustom(converter)
        && !ConstraintChecker.hasCustom(element);
  }

  public boolean isRequired() {
    return !declared.optional() && !declared.isCollection() && defaults == null;
  }

  @Override
  public @Nullable Object read(RouteRequest request, ProblemCollector problems) {
    List<?> sent = converter == null ? request.content().files(fieldName()) : texts(request);
    int before = problems.count();
    Object value = convert(sent.isEmpty() && defaults != null ? defaults : sent, problems);
    if (problems.count() == before && !declared.selectsDefault(value)) {
      check.run(value, loc(), problems);
    }
    return value;
  }

  @Override
  public List<String> sentTexts(RouteRequest request) {
    return converter != null
        ? texts(request)
        : request.content().files(fieldName()).stream()
            .map(file -> Objects.toString(file.getSubmittedFileName(), ""))
            .toList();
  }

  private FieldName fieldName() {
    return new FieldName(name, declared.isCollection());
  }

  private List<String> texts(RouteRequest request) {
    List<String> texts =
        switch (in) {
          case PATH -> request.path(name);
          case QUERY -> request.query(fieldName());
          case HEADER ->
              declared.isCollection()
                  ? HeaderSyntax.split(request.header(name))
                  : request.header(name);
          case COOKIE -> request.cookie(name);
          case BODY -> request.content().field(fieldName());
        };
    if (commaSeparated && in != RequestPart.HEADER) {
      return splitAtCommas(texts);
    }
    // An HTML form sends an empty input as an empty value.
    if (in == RequestPart.BODY
        && isRequired()
        && texts.equals(List.of(""))
        && request.content().isStrict()) {
      return List.of();
    }
    return texts.size() == 1
            && texts.get(0).isBlank()
            && !isRequired()
            && (declared.element() != String.class || declared.valueClass() != null)
        ? List.of()
        : texts;
  }

  private static List<String> splitAtCommas(List<String> texts) {
    return texts.stream()
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .toList();
  }

  /** The declared value of what was sent, or of the defaults. */
  public @Nullable Object convert(List<?> sent, ProblemCollector problems) {
    // A collection that may be null is empty all the same.
    if (sent.isEmpty()
        && (declared.isCollection()
            ? declared.wrapped() || declared.defaulted()
            : declared.optional())) {
      return declared.absent();
    }
    if (declared.isCollection()) {
      List<Object> values = new ArrayList<>();
      for (int i = 0; i < sent.size(); i++) {
        values.add(one(sent.get(i), ProblemCollector.append(loc(), i), problems));
      }
      return declared.wrap(
          Types.raw(declared.type()) == Set.class
              ? Collections.unmodifiableSet(new LinkedHashSet<>(values))
              : Collections.unmodifiableList(values));
    }
    if (sent.size() == 1) {
      return declared.wrap(one(sent.get(0), loc(), problems));
    }
    if (sent.isEmpty()) {
      problems.missing(loc());
    } else {
      problems.add("multiple_values", loc(), "Input should be given once");
    }
    return null;
  }

  private Object one(Object sent, List<Object> loc, ProblemCollector problems) {
    if (converter == null) {
      return sent;
    }
    try {
      return requireNonNull(converter.parse().apply((String) sent));
    } catch (HttpException deliberate) {
      throw deliberate;
    } catch (RuntimeException e) {
      // Its message would repeat the input.
      problems.add(converter.code(), loc, "Input should be " + converter.expectation());
      return sent;
    }
  }

  private List<Object> loc() {
    return List.of(in.label(), name);
  }
}
