package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.*;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** What several test classes share. */
abstract class StaticFolderFixture {
  @TempDir Path root;

  Path folder() throws IOException {
    Path folder = Files.createDirectories(root.resolve("public"));
    Files.writeString(root.resolve("secret.txt"), "secret");
    Files.writeString(Files.createDirectory(root.resolve("public2")).resolve("b.txt"), "secret");
    Files.writeString(folder.resolve("a.txt"), "0123456789");
    Files.writeString(folder.resolve("100% é.css"), "odd");
    Files.writeString(folder.resolve("long.txt"), "y".repeat(5000));
    Files.writeString(Files.createDirectory(folder.resolve("bare")).resolve("secret.txt"), "");
    Files.writeString(Files.createDirectory(folder.resolve("site")).resolve("index.html"), "page");
    Files.createSymbolicLink(folder.resolve("out.txt"), root.resolve("secret.txt"));
    Files.createSymbolicLink(folder.resolve("up"), root);
    Files.createSymbolicLink(folder.resolve("in.txt"), folder.resolve("a.txt"));
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("trap")).resolve("index.html"),
        root.resolve("secret.txt"));
    return folder;
  }
}
