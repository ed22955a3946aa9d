package dev.tenon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A Java agent makes an empty constructor wait for another thread that uses the same scope. */
public class AgentTest {
  private static final AtomicInteger WOVEN = new AtomicInteger();
  private static final AtomicInteger SIBLINGS = new AtomicInteger();
  private static volatile Scope current;

  static class Woven {}

  static class Sibling {
    Sibling() {
      SIBLINGS.incrementAndGet();
    }
  }

  record Root(Woven woven, Sibling sibling) {}

  @Test
  void wovenCodeMayBlockAndUseTheScope(@TempDir Path folder) throws Exception {
    var manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", AgentTest.class.getName());
    Path jar = folder.resolve("agent.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    Process process = Sources.java("-javaagent:" + jar, AgentTest.class.getName());
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .isEqualToIgnoringNewLines(Sources.HOT + " woven, " + Sources.HOT + " siblings");
  }

  public static void main(String[] arguments) {
    Container container =
        Container.builder()
            .addScoped(Root.class)
            .addScoped(Woven.class)
            .addScoped(Sibling.class)
            .build();
    for (int i = 0; i < Sources.HOT; i++) {

      current = container.openScope();
      current.get(Root.class);
    }
    System.out.println(WOVEN + " woven, " + SIBLINGS + " siblings");
  }

  public static void advice() throws Exception {
    WOVEN.incrementAndGet();
    CompletableFuture.runAsync(() -> current.get(Sibling.class)).get(30, TimeUnit.SECONDS);
  }

  public static void premain(String options, Instrumentation jvm) {
    jvm.addTransformer(
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] file) {
            return "dev/tenon/AgentTest$Woven".equals(name) ? weave(file) : null;
          }
        });
  }

  private static byte[] weave(byte[] file) {
    var writer = new ClassWriter(0);
    new ClassReader(file)
        .accept(
            new ClassVisitor(Opcodes.ASM9, writer) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String type, String signature, String[] thrown) {
                MethodVisitor method = super.visitMethod(access, name, type, signature, thrown);
                method.visitMethodInsn(
                    Opcodes.INVOKESTATIC, "dev/tenon/AgentTest", "advice", "()V", false);
                return method;
              }
            },
            0);
    return writer.toByteArray();
  }
}
