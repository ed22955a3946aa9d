package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.WiringException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeveralModulesTest extends SetupFixture {
  @Test
  void aLaterModuleAddsItsSettingsToThoseOfTheFirst() throws Exception {
    ServletModule first = new ServletModule().failedStatus(status -> status >= 300);
    ServletModule second =
        new ServletModule().taskExecutor(job -> log.add("executor")).drainTimeout(Duration.ZERO);
    for (ContainerBuilder builder :
        List.of(
            Probe.app(made)
                .install(first)
                .install(second)
                .install(new ServletModule())
                .install(first),
            Probe.app(made).install(first).overrideAll(Container.builder().install(second)))) {
      try (WebServer server =
          serve(
              builder.build(),
              (q, r) -> {
                ScopeFilter.scopeOf(q).get(Probe.class);
                ScopeFilter.scopeOf(q).get(BackgroundTasks.class).add(own -> {});
                r.setStatus(Integer.parseInt(q.getParameter("status")));
              })) {
        post(server, "/?status=302");
        assertThat(made.take().outcome()).isEqualTo("FailedStatus");
        post(server, "/?status=200");
        assertThat(made.take().outcome()).isEqualTo("success");
        assertThat(log.take()).isEqualTo("executor");
      }
    }
  }

  @Test
  void twoValuesForOneSettingAreRefusedWithBothPlaces() {
    ContainerBuilder builder = Container.builder().install(new ServletModule().taskCapacity(1));
    builder.install(new ServletModule().taskCapacity(1)).build().close();
    assertThatThrownBy(builder.install(new ServletModule().taskCapacity(2))::build)
        .isInstanceOf(WiringException.class)
        .hasMessageContaining("Two ServletModules set taskCapacity differently")
        .hasMessageFindingMatch(
            "SeveralModulesTest.java:(\\d+) and\\s+SeveralModulesTest.java:(?!\\1)");
  }

  @Test
  void aModuleLeavesTheApplicationsOwnBackgroundTasks() {
    BackgroundTasks own = task -> {};
    try (Container container =
        Container.builder()
            .addInstance(BackgroundTasks.class, own)
            .install(new ServletModule())
            .build()) {
      assertThat(container.get(BackgroundTasks.class)).isSameAs(own);
    }
  }
}
