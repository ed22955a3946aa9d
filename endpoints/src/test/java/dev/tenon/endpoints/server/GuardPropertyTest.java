package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.ContainerBuilder;
import dev.tenon.WiringException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** No guarded service is created, and no handler runs, unless the guards above it have passed. */
class GuardPropertyTest {
  private static final int APPLICATIONS = Integer.getInteger("guards.applications", 80);
  private static final int REQUESTS = 12;

  @TestFactory
  Stream<DynamicTest> guardsPassFirstOrTheBuildIsRefused(@TempDir Path folder) throws Exception {
    List<GuardedAppGenerator> apps =
        IntStream.range(0, APPLICATIONS).mapToObj(GuardedAppGenerator::new).toList();
    Path file =
        Files.writeString(
            folder.resolve("Apps.java"),
            GuardedAppGenerator.preamble()
                + apps.stream().map(app -> app.source).collect(Collectors.joining()));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-parameters",
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    file.toString()))
        .isZero();
    ClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());

    return IntStream.range(0, APPLICATIONS)
        .mapToObj(
            seed ->
                DynamicTest.dynamicTest("seed " + seed, () -> check(seed, apps.get(seed), loader)));
  }

  @SuppressWarnings("unchecked")
  private static void check(int seed, GuardedAppGenerator model, ClassLoader loader)
      throws Exception {
    var constructor = loader.loadClass("App" + seed).getDeclaredConstructor();
    constructor.setAccessible(true);
    List<String> events = new CopyOnWriteArrayList<>();
    ContainerBuilder builder =
        ((Function<List<String>, ContainerBuilder>) constructor.newInstance()).apply(events);
    if (model.mustBeRefused) {
      assertThatThrownBy(builder::build, model.source)
          .isInstanceOf(WiringException.class)
          .hasMessageContaining("its guard");
      return;
    }

    Random random = new Random(seed * 31L);
    try (App app = App.start(App.Kind.JETTY, builder)) {
      for (int request = 0; request < REQUESTS; request++) {
        List<String> headers = new ArrayList<>(List.of("Accept", "*/*"));
        boolean valid = request == 0 || random.nextInt(3) > 0;
        String query = valid ? "?n=1" : "";
        for (int g = 0; g < GuardedAppGenerator.GUARDS; g++) {
          int choice = request == 0 ? 2 : random.nextInt(8);
          if (choice > 0) {
            headers.addAll(List.of("g" + g, choice == 1 ? "wrong" : "ok"));
          }
          valid &= choice > 1 || !model.required.get("handler").contains(g);
        }

        events.clear();
        App.Reply reply = app.get("/x" + query, headers.toArray(String[]::new));

        String story = model.source + headers + events + reply;
        assertThat(reply.status()).as(story).isIn(valid ? List.of(200) : List.of(403, 422));
        for (int i = 0; i < events.size(); i++) {
          for (int guard : model.required.getOrDefault(events.get(i), Set.of())) {
            assertThat(events.subList(0, i)).as(story).contains("G" + guard);
          }
        }
      }
    }
  }
}
