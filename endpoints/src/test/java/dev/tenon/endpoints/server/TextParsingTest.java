package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TextParsingTest extends OnEachServer {
  static class Timers {
    @Get("/wait")
    String get(@Query Duration time, @Query URI next) {
      return time + " " + next.getPath();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Timers.class));
  }

  @Test
  void aQueryTakesWhatASettingTakes() throws Exception {
    assertThat(app.get("/wait?time=30s&next=/home")).hasToString("200 PT30S /home");
  }
}
