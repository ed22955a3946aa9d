package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.validation.constraints.Size;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;

/**
 * A client's text stays text in a message, although an expression language is on the class path.
 */
class ConstraintMessagesTest {
  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = Quoting.class)
  public @interface Known {
    String message() default "";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  /** Makes the usual mistake of building a template from the value. */
  public static class Quoting implements ConstraintValidator<Known, String> {
    @Override
    public boolean isValid(String value, ConstraintValidatorContext context) {
      context.disableDefaultConstraintViolation();
      context.buildConstraintViolationWithTemplate("Unknown: " + value).addConstraintViolation();
      return false;
    }
  }

  record Search(
      @Known String shelf, @Size(max = 1, message = "Too long: ${validatedValue}") String word) {}

  record Routes() {
    @Post
    void search(@Body Search search) {}
  }

  @Test
  void anExpressionInAValueIsNotEvaluated() throws Exception {
    try (App app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)))) {
      App.Reply reply = app.json("/", "{'shelf':'${6*7}','word':'${6*7}'}");

      assertThat(reply.problems()).hasSize(2);
      assertThat(reply.body())
          .contains("must satisfy @Known", "must satisfy @Size")
          .doesNotContain("42");
    }
  }
}
