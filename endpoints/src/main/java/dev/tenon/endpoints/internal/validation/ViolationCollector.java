package dev.tenon.endpoints.internal.validation;

import jakarta.validation.ElementKind;
import jakarta.validation.MessageInterpolator;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hibernate.validator.messageinterpolation.HibernateMessageInterpolatorContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes each violation as the validator words it, and stops the validator once there are enough.
 * Left alone it would keep all of them, which for one body can be millions.
 */
final class ViolationCollector implements MessageInterpolator {
  /**
   * One step of a violation's path. {@code place} is its index or key in the container before it.
   */
  record Step(
      ElementKind kind,
      @Nullable String name,
      boolean inContainer,
      @Nullable Object place,
      int parameter) {}

  record Violation(List<Step> path, String order, String code, String message) {}

  private static final Map<String, String> CODES =
      Map.of(
          "NotNull",
          "missing",
          "Min",
          "greater_than_equal",
          "Max",
          "less_than_equal",
          "Positive",
          "greater_than",
          "Negative",
          "less_than",
          "Pattern",
          "string_pattern_mismatch");
  private static final Pattern WORD = Pattern.compile("(?<=.)(?=\\p{Upper})");

  /** Several violations may share a place, and only one of them is listed. */
  static final int LIMIT = 5 * ProblemCollector.LIMIT;

  private static final class LimitReached extends ValidationException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * Created for the first violation, since that loads much of the validator. Two threads may each
   * create one.
   */
  private volatile @Nullable MessageInterpolator messages;

  @SuppressWarnings("ThreadLocalUsage") // Removed after each use, and one for each application.
  private final ThreadLocal<List<Violation>> current = new ThreadLocal<>();

  /**
   * Runs a validator that was given this interpolator, and adds what it finds to {@code found} in a
   * fixed order.
   */
  void collect(Runnable validation, List<Violation> found) {
    current.set(found);
    try {
      validation.run();
    } catch (LimitReached enough) {
      // The rest would not be listed.
    } finally {
      current.remove();
      found.sort(Comparator.comparing(Violation::order));
    }
  }

  @Override
  public String interpolate(String template, Context context) {
    return interpolate(template, context, Locale.ROOT);
  }

  @Override
  public String interpolate(String template, Context context, Locale locale) {
    MessageInterpolator words = messages;
    if (words == null) {
      words = new PlainMessageInterpolator();
      messages = words;
    }
    String message = words.interpolate(template, context, locale);
    List<Step> steps = new ArrayList<>();
    StringBuilder order = new StringBuilder();
    for (Path.Node node :
        context.unwrap(HibernateMessageInterpolatorContext.class).getPropertyPath()) {
      Integer index = node.getIndex();
      String key =
          node.getKey() == null ? null : ProblemCollector.shortenedName(node.getKey().toString());
      Object place = index != null ? index : key;
      steps.add(
          new Step(
              node.getKind(),
              node.getName(),
              node.isInIterable(),
              place,
              node.getKind() == ElementKind.PARAMETER
                  ? node.as(Path.ParameterNode.class).getParameterIndex()
                  : -1));
      order
          .append(
              index != null
                  ? HexFormat.of().toHexDigits(index.intValue())
                  : Objects.toString(place, ""))
          .append(' ')
          .append(node.getName())
          .append(' ');
    }
    String name =
        context.getConstraintDescriptor().getAnnotation().annotationType().getSimpleName();
    List<Violation> found = current.get();
    found.add(
        new Violation(
            steps,
            order.append(template).toString(),
            CODES.getOrDefault(name, WORD.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT)),
            message));
    if (found.size() >= LIMIT) {
      throw new LimitReached();
    }
    return message;
  }
}
