package dev.tenon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a named module in a JVM of its own, with Tenon on the module path. */
class ModulePathTest {
  @TempDir Path folder;

  private static String home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  private String run(String opens, String lookup) throws Exception {
    String path = home(Container.class) + File.pathSeparator + home(Inject.class);
    Sources.compile(
        folder,
        Map.of(
            "module-info.java",
            "module shop { requires dev.tenon; " + opens + " }",
            "shop/parts/Cart.java",
            "package shop.parts; public class Cart { @jakarta.inject.Inject private String name; private Cart() {} public String toString() { return name; } }",
            "shop/Main.java",
            """
        package shop;
        public class Main {
          public static void main(String[] args) {
            var container = dev.tenon.Container.builder()LOOKUP.addScoped(shop.parts.Cart.class).addInstance(String.class, "works").build();
            for (int i = 0; i < 300; i++) container.openScope().get(shop.parts.Cart.class);
            System.out.print(container.openScope().get(shop.parts.Cart.class));
          }
        }
        """
                .replace("LOOKUP", lookup)),
        "-p",
        path);
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-p",
                path + File.pathSeparator + folder,
                "-m",
                "shop/shop.Main")
            .redirectErrorStream(true)
            .start();
    return new String(java.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void opensWorks() throws Exception {
    assertThat(run("opens shop.parts to dev.tenon;", "")).isEqualTo("works");
  }

  @Test
  void lookupWorks() throws Exception {
    assertThat(run("", ".lookup(java.lang.invoke.MethodHandles.lookup())")).isEqualTo("works");
  }

  @Test
  void otherwiseTheErrorGivesTheLineToAdd() throws Exception {
    assertThat(run("", ""))
        .contains(
            "1 problem", "Add \"opens shop.parts to dev.tenon;\" to the module-info.java of shop");
  }
}
