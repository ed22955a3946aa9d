package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import java.util.List;
import javax.validation.constraints.Positive;
import javax.validation.constraints.Size;
import org.junit.jupiter.api.Test;

/** The constraints of {@code javax.validation} are refused, since nothing would check them. */
class JavaxConstraintsTest {
  record Line(@Positive int quantity) {}

  record Order(List<Line> lines) {}

  static class Tagged {
    public List<@Size(min = 1) @Size(max = 9) String> tags;
  }

  static final class Note extends Tagged {}

  record Routes() {
    @Post("/order")
    void order(@Body Order order) {}

    @Post("/note")
    void note(@Body Note note) {}

    @Get("/page")
    void page(@Query @Size(min = 1) String name) {}
  }

  record Both(@Positive @jakarta.validation.constraints.Positive int quantity) {}

  record Shared() {
    @Post("/both")
    void both(@Body Both both) {}
  }

  @Test
  void eachIsRefusedInABodyAndOnARequestValue() {
    assertThatThrownBy(App.with(new Endpoints().controller(Routes.class))::build)
        .hasMessageContainingAll(
            "Positive on Line.quantity", "on Tagged.tags", "Size on it", "Use jakarta.validation");
  }

  @Test
  void oneOnSettingsIsRefused() {
    assertThatThrownBy(Container.builder().addSettings(Line.class, name -> "1")::build)
        .hasMessageContainingAll("javax.validation.constraints.Positive", "would not be checked");
  }

  @Test
  void oneWithAJakartaTwinIsChecked() throws Exception {
    try (App app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Shared.class)))) {
      assertThat(app.json("/both", "{'quantity':-5}").problems())
          .containsExactly("greater_than body.quantity");
    }
  }
}
