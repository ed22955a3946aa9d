package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the pages that show whole files: saves each in turn, and tries each curl line. */
class WholeFilesTest {
  private static final Pattern TYPE = Pattern.compile("(?m)^(?:public )?(?:class|record) (\\w+)");
  private static final Pattern CALL = Pattern.compile("(?m)^\\$ (curl .*)\n(.*)\n");

  @TempDir Path folder;

  @Test
  void theReadme() throws Exception {
    checkReadme(Path.of("..", "README.md"), folder);
  }

  @Test
  void theTutorial() throws Exception {
    checkTutorial(Path.of("..", "docs", "tutorial.md"), folder);
  }

  static void checkReadme(Path file, Path folder) throws Exception {
    follow(file, folder, "Main").run("Hello");
  }

  static void checkTutorial(Path file, Path folder) throws Exception {
    follow(file, folder, "links.Main").runTests("links.");
  }

  private static ManualPage follow(Path file, Path folder, String main) throws Exception {
    ManualPage page = new ManualPage(file, folder);
    assertThat(page.blocks("console")).isNotEmpty();
    for (ManualPage.Block block : ManualPage.blocks(page.file())) {
      if (block.language().equals("java")) {
        String type = TYPE.matcher(block.text()).results().findFirst().orElseThrow().group(1);
        Files.writeString(folder.resolve(type + ".java"), block.text());
      } else if (block.language().equals("console")) {
        page.compile();
        call(folder, main, block.text());
      }
    }
    page.compile();
    return page;
  }

  private static void call(Path folder, String main, String session) throws Exception {
    var service =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                main)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    service.environment().remove("DATABASE_URL");
    service.environment().put("PORT", "0");
    service.environment().put("API_KEY", "secret");
    try (Jar running = new Jar(service.start())) {
      String address = running.client().http().uri("/").getAuthority();
      var calls = CALL.matcher(session).results().toList();
      assertThat(calls).hasSize((int) session.lines().count() / 2);
      for (var call : calls) {
        String command = call.group(1).replace("localhost:8080", address) + " -s --noproxy '*'";
        Process curl = new ProcessBuilder("sh", "-c", command).redirectErrorStream(true).start();
        assertThat(new String(curl.getInputStream().readAllBytes(), UTF_8))
            .as(command)
            .isEqualTo(call.group(2));
      }
    }
  }
}
