package dev.tenon.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Builds the applications that are too large to keep as source. */
final class Applications {
  static final String DAGGER = "dagger.internal.codegen.ComponentProcessor";
  static final String AVAJE = "io.avaje.inject.generator.InjectProcessor";

  private Applications() {}

  /** Compiles classes of the unnamed package, and returns their jar, which lies in that folder. */
  static Path jar(Path folder, String source) throws IOException {
    return jar(folder, Map.of("Application.java", source), "");
  }

  /** Compiles files, given by path, with an annotation processor unless its name is empty. */
  static Path jar(Path folder, Map<String, String> sources, String processor) throws IOException {
    String classes = Files.createDirectories(folder.resolve("classes")).toString();
    List<String> arguments = new ArrayList<>(List.of("-nowarn", "-parameters", "-d", classes));
    arguments.addAll(
        processor.isEmpty() ? List.of("-proc:none") : List.of("-processor", processor));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey());
      Files.createDirectories(requireNonNull(file.getParent()));
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    Path jar = folder.resolve("application.jar");
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new))
            != 0
        || java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar.toString(), "-C", classes, ".")
            != 0) {
      throw new IOException("The classes in " + folder + " could not be built.");
    }
    return jar;
  }
}
