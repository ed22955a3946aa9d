package dev.tenon.endpoints.internal.validation;

import jakarta.validation.MessageInterpolator;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import java.lang.annotation.Annotation;
import java.util.Locale;
import java.util.Set;
import org.hibernate.validator.messageinterpolation.ParameterMessageInterpolator;

/**
 * Words constraint violations without the expression language. Expressions can repeat the input,
 * and a server's copy of that API keeps an undeployed application's classes.
 */
final class PlainMessageInterpolator implements MessageInterpolator {
  private final MessageInterpolator parameters =
      new ParameterMessageInterpolator(Set.of(), Locale.ROOT, false);

  @Override
  public String interpolate(String template, Context context) {
    return interpolate(template, context, Locale.ROOT);
  }

  @Override
  public String interpolate(String template, Context context, Locale locale) {
    Annotation constraint = context.getConstraintDescriptor().getAnnotation();
    boolean standard = template.startsWith("{jakarta.validation.");
    if (standard && constraint instanceof DecimalMin min) {
      return "must be greater than " + (min.inclusive() ? "or equal to " : "") + min.value();
    }
    if (standard && constraint instanceof DecimalMax max) {
      return "must be less than " + (max.inclusive() ? "or equal to " : "") + max.value();
    }
    String message = parameters.interpolate(template, context, locale);
    return message.contains("${")
        ? "must satisfy @" + constraint.annotationType().getSimpleName()
        : message;
  }
}
