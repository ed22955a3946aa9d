package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.module.SimpleModule;

/** Body types that Jackson could never create. */
class UnreadableBodyTest {
  interface Shape {}

  record Circle(int radius) implements Shape {}

  record Drawing(Shape shape) {}

  record Sketch(@Nullable Shape shape) {}

  record Framed(
      @JsonProperty(access = JsonProperty.Access.READ_ONLY) @Nullable Shape shape,
      @JsonIgnore @Nullable Shape cached,
      @JsonDeserialize(as = Circle.class) Shape frame) {}

  record OfFramed() {
    @Post
    void post(@Body Framed body) {}
  }

  record OfInterface() {
    @Post
    void post(@Body Shape body) {}
  }

  record OfList() {
    @Post
    void post(@Body List<Shape> body) {}
  }

  record OfComponent() {
    @Post
    void post(@Body Drawing body) {}
  }

  record OfOptionalComponent() {
    @Post
    void post(@Body Sketch body) {}
  }

  @ParameterizedTest
  @ValueSource(
      classes = {OfInterface.class, OfList.class, OfComponent.class, OfOptionalComponent.class})
  void theBuildRefusesThem(Class<?> controller) {
    assertThatThrownBy(App.with(new Endpoints().controller(controller))::build)
        .hasMessageContaining("Jackson cannot create Shape");
  }

  @Test
  void aComponentThatIsNotReadOrNamesItsClassIsAccepted() throws Exception {
    try (App app =
        App.start(App.Kind.JETTY, App.with(new Endpoints().controller(OfFramed.class)))) {
      assertThat(app.json("/", "{'frame':{'radius':1}}").status()).isEqualTo(204);
    }
  }

  record Album(@Nullable List<Shape> pages) {}

  record OfNested() {
    @Post
    void post(@Body List<Album> body) {}
  }

  @Test
  void theRefusalNamesTheComponentAndTheFix() {
    assertThatThrownBy(App.with(new Endpoints().controller(OfNested.class))::build)
        .hasMessageContainingAll("cannot create Shape", "Album.pages", "@JsonIgnore");
  }

  @Test
  void anInterfaceThatTheMapperKnowsIsAccepted() throws Exception {
    Endpoints endpoints =
        new Endpoints()
            .controller(OfInterface.class)
            .json(
                mapper ->
                    mapper.addModule(
                        new SimpleModule().addAbstractTypeMapping(Shape.class, Circle.class)));
    try (App app = App.start(App.Kind.JETTY, App.with(endpoints))) {
      assertThat(app.json("/", "{'radius':1}").status()).isEqualTo(204);
    }
  }
}
