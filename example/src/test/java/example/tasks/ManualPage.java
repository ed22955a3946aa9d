package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** A page of the manual, and a folder in which its code is built. */
record ManualPage(Path file, Path folder) {
  record Block(String language, String text) {}

  static List<Block> blocks(Path file) {
    try {
      return Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```")
          .matcher(Files.readString(file))
          .results()
          .map(block -> new Block(block.group(1), block.group(2)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> blocks(String language) {
    return blocks(file).stream()
        .filter(block -> block.language.equals(language))
        .map(Block::text)
        .toList();
  }

  /** Compiles every source in the folder. */
  void compile() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                // The README shows no compiler flag.
                file.endsWith("README.md") ? "-g" : "-parameters",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    try (var files = Files.list(folder)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    var output = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, output, output, arguments.toArray(String[]::new));
    assertThat(status).as(output.toString(UTF_8)).isZero();
  }

  private URLClassLoader loader() throws IOException {
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  /** Checks that a class prints the page's text blocks, but for a server's address. */
  void run(String main) throws Exception {
    var output = new ByteArrayOutputStream();
    PrintStream console = System.out;
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    try (var loader = loader()) {
      Thread.currentThread().setContextClassLoader(loader);
      System.setOut(new PrintStream(output, true, UTF_8));
      loader.loadClass(main).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(console);
      Thread.currentThread().setContextClassLoader(context);
    }
    assertThat(output.toString(UTF_8).replaceAll("Listening on \\S+\\R", ""))
        .isEqualToNormalizingNewlines(String.join("", blocks("text")));
  }

  /** Checks that each JUnit test on the page passes. */
  void runTests(String prefix) throws Exception {
    String code = String.join("", blocks("java"));
    long passed = 0;
    try (var loader = loader()) {
      for (var name : Pattern.compile("class (\\w+Test) ").matcher(code).results().toList()) {
        var events =
            EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectClass(loader.loadClass(prefix + name.group(1))))
                .execute();
        assertThat(events.allEvents().failed().list()).isEmpty();
        passed += events.testEvents().succeeded().count();
      }
    }
    assertThat(passed).isEqualTo(Pattern.compile("@Test\\b").matcher(code).results().count());
  }
}
