package example.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of a released manual, which {@code scripts/with-manual} unpacks, on today's
 * code. A page's example must fail exactly if the changelog says so.
 */
@EnabledIfEnvironmentVariable(named = "TEST_MANUAL", matches = ".+")
class ReleasedManualTest {
  private static Path root() {
    return Path.of(System.getenv("TEST_MANUAL"));
  }

  static Stream<String> pages() throws IOException {
    return Stream.concat(
        Stream.of("README.md", "docs/tutorial.md"),
        ManualTest.pagesWithCodeIn(root()).map(page -> "docs/" + page.getFileName()));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void anExampleStillWorksOrTheChangelogHasItsStep(String page, @TempDir Path folder)
      throws Exception {
    String mention = "the example in `" + page + "` of " + root().getFileName();
    if (Files.readString(Path.of("..", "CHANGELOG.md")).contains(mention)) {
      assertThat(catchThrowable(() -> check(page, folder)))
          .as("the failure of " + mention)
          .isNotNull();
    } else {
      check(page, folder);
    }
  }

  private static void check(String page, Path folder) throws Exception {
    Path file = root().resolve(page);
    switch (page) {
      case "README.md" -> WholeFilesTest.checkReadme(file, folder);
      case "docs/tutorial.md" -> WholeFilesTest.checkTutorial(file, folder);
      default -> ManualTest.check(file, folder);
    }
  }
}
