package dev.tenon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles Kotlin with the real compiler: the cases here, and the manual's page. */
class KotlinSlowTest {
  private static final String CASES =
      """
      import dev.tenon.*
      import jakarta.inject.*

      class Properties {
        @Inject @Named("x") lateinit var late: String
        @Inject @property:Named("x") lateinit var onProperty: String
        @Inject @property:Named("x") internal lateinit var inside: String
        @Inject @property:Named("x") private lateinit var hidden: String
        @Inject @property:Named("x") lateinit var isOdd: String
        @Inject @field:Named("x") lateinit var onField: String
        @set:Inject @property:Named("x") var bySetter: String = ""
        @Inject lateinit var plain: String
        override fun toString() = listOf(late, onProperty, inside, hidden, isOdd, onField, bySetter, plain).toString()
      }
      data class Marked @Inject constructor(@param:Named("x") val text: String = "default")
      data class Unmarked(val text: String = "default")
      data class Overloaded @Inject @JvmOverloads constructor(val a: String, val b: String = "", @param:Named("x") val c: String = "")
      class Two(val a: String = "") { constructor(a: String, b: Int) : this(a + b) }
      class Host { inner class Inner }
      fun local(secret: String): Class<*> { class Local { val size = secret.length }; return Local::class.java }
      fun open(): Class<*> { data class Open(val a: String, val b: String = ""); return Open::class.java }

      @JvmInline value class Address(val text: String) { init { require(text != "plain") } }
      data class Client(val address: Address)
      data class Qualified @Inject constructor(@param:Named("x") val address: Address) { constructor() : this(Address("-")) }
      data class Optionals(val task: Runnable?, val size: Int = 3, val address: Address = Address("default"))
      class Addresses { @Provides fun address() = Address("provided") }
      fun provided() = Container.builder().addInstance(String::class.java, "password").install(Addresses())
        .add(Client::class.java).build().let { "${it.get(Client::class.java)} ${it.get(String::class.java)}" }
      object WithoutLibrary {
        @JvmStatic fun main(args: Array<String>) {
          Container.builder().addInstance(String::class.java, "plain").add(Client::class.java).add(Unmarked::class.java).add(local("a")).build()
        }
      }

      class Cases : java.util.concurrent.Callable<List<String>> {
        override fun call() = listOf(
            Properties::class.java, Marked::class.java, Unmarked::class.java, Overloaded::class.java,
            Two::class.java, Host.Inner::class.java, open(), local("secret"),
          Client::class.java, Qualified::class.java, Optionals::class.java).map {
          try {
            Container.builder().addInstance(String::class.java, "plain")
                .addInstance(Key.named(String::class.java, "x"), "x").add(it).build().get(it).toString()
          } catch (e: WiringException) {
            e.problems().single().lines().first()
          }
        } + provided()
      }
      """;

  private static String block(String page, String language) {
    Matcher block = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL).matcher(page);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  @Test
  void kotlinClassesGetWhatTheirAuthorsWrote(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("../docs/kotlin.md"));
    var errors = new ByteArrayOutputStream();
    new K2JVMCompiler()
        .exec(
            new PrintStream(errors, true, UTF_8),
            "-no-stdlib",
            "-no-reflect",
            "-nowarn",
            "-jvm-target",
            "17",
            "-cp",
            System.getProperty("java.class.path"),
            "-d",
            folder.toString(),
            Files.writeString(folder.resolve("Cases.kt"), CASES).toString(),
            Files.writeString(folder.resolve("Page.kt"), block(page, "kotlin")).toString());
    assertThat(errors.toString(UTF_8)).isEmpty();
    try (var loader = Sources.load(folder, "")) {
      var cases = (Callable<?>) loader.loadClass("Cases").getConstructor().newInstance();
      assertThat(cases.call())
          .hasToString(
              "[[x, x, x, x, x, x, x, plain], Marked(text=x), Unmarked(text=plain),"
                  + " Overloaded(a=plain, b=plain, c=x),"
                  + " Two has 3 constructors, and none is marked @Inject.,"
                  + " Inner is an inner class, so it needs an enclosing object.,"
                  + " Open(a=plain, b=plain),"
                  + " Local is a local class that captures variables or its enclosing object.,"
                  + " Nothing is registered for Address., Qualified(address=Address(text=x)),"
                  + " Optionals(task=null, size=3, address=Address(text=default)),"
                  + " Client(address=Address(text=provided)) password]");
      assertThat(runWithoutLibrary(folder))
          .contains("Client may have a value class", "Local is local", "kotlin-metadata-jvm")
          .doesNotContain("Unmarked");
      var printed = new ByteArrayOutputStream();
      PrintStream before = System.out;
      System.setOut(new PrintStream(printed, true, UTF_8));
      try {
        loader.loadClass("PageKt").getMethod("main").invoke(null);
      } finally {
        System.setOut(before);
      }
      assertThat(printed.toString(UTF_8)).isEqualToNormalizingNewlines(block(page, "text"));
    }
  }

  private static String runWithoutLibrary(Path folder) throws Exception {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.contains("kotlin-metadata-jvm"))
            .collect(Collectors.joining(File.pathSeparator, folder + File.pathSeparator, ""));
    Process java = Sources.java("-cp", path, "WithoutLibrary");
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(output).isOne();
    return output;
  }
}
