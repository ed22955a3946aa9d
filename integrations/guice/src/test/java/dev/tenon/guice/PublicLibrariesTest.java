package dev.tenon.guice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.module.guice7.ObjectMapperModule;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.apache.maven.repository.internal.MavenRepositorySystemUtils;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.connector.basic.BasicRepositoryConnectorFactory;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.spi.connector.RepositoryConnectorFactory;
import org.eclipse.aether.spi.connector.transport.TransporterFactory;
import org.eclipse.aether.transport.file.FileTransporterFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs other projects' modules as they are published. */
class PublicLibrariesTest {
  static class Transports extends AbstractModule {
    // Maven's module binds an instance whose members nothing binds, which Guice refuses too.
    @Provides
    org.apache.maven.model.building.ModelBuilder models() {
      return new org.apache.maven.model.building.DefaultModelBuilderFactory().newInstance();
    }

    @Provides
    Set<RepositoryConnectorFactory> connectors(BasicRepositoryConnectorFactory basic) {
      return Set.of(basic);
    }

    @Provides
    Set<TransporterFactory> transporters(FileTransporterFactory file) {
      return Set.of(file);
    }
  }

  private static void publish(Path repository, String name, String version, String dependencies)
      throws IOException {
    Path folder = Files.createDirectories(repository.resolve("g/" + name + "/" + version));
    Files.writeString(folder.resolve(name + "-" + version + ".jar"), name + version);
    Files.writeString(
        folder.resolve(name + "-" + version + ".pom"),
        "<project><modelVersion>4.0.0</modelVersion>"
            + coordinates(name, version)
            + "<dependencies>"
            + dependencies
            + "</dependencies></project>");
  }

  private static String coordinates(String name, String version) {
    return "<groupId>g</groupId><artifactId>"
        + name
        + "</artifactId><version>"
        + version
        + "</version>";
  }

  private static String on(String name, String version) {
    return "<dependency>" + coordinates(name, version) + "</dependency>";
  }

  @Test
  @Tag("guice6") // It is marked with javax.inject.
  @SuppressWarnings("deprecation") // Maven has moved on to Sisu.
  void mavenResolverResolvesFromAFileRepository(@TempDir Path folder) throws Exception {
    Path remote = folder.resolve("remote");
    publish(remote, "app", "1", on("lib", "1") + on("log", "2"));
    publish(remote, "lib", "1", on("log", "1"));
    publish(remote, "log", "1", "");
    publish(remote, "log", "2", "");
    // This module installs AetherModule, and adds the reading of POMs.
    RepositorySystem system =
        TenonGuice.createInjector(
                com.google.inject.util.Modules.override(
                        new org.apache.maven.repository.internal.MavenResolverModule())
                    .with(new Transports()))
            .getInstance(RepositorySystem.class);
    var session = MavenRepositorySystemUtils.newSession();
    session.setLocalRepositoryManager(
        system.newLocalRepositoryManager(
            session, new LocalRepository(folder.resolve("local").toFile())));
    var request =
        new CollectRequest(
            new Dependency(new DefaultArtifact("g:app:1"), "compile"),
            List.of(
                new RemoteRepository.Builder("files", "default", remote.toUri().toString())
                    .build()));
    assertThat(
            system
                .resolveDependencies(session, new DependencyRequest(request, null))
                .getArtifactResults())
        .extracting(result -> Files.readString(result.getArtifact().getFile().toPath()))
        .containsExactly("app1", "lib1", "log2");
    system.shutdown();
  }

  static class Order {
    @JacksonInject Clock clock;
    public int count;
  }

  @Test
  @Tag("guice7")
  void jacksonInjectsWhatItReads() throws Exception {
    ObjectMapper mapper =
        TenonGuice.createInjector(
                new ObjectMapperModule(),
                binder -> binder.bind(Clock.class).toInstance(Clock.systemUTC()))
            .getInstance(ObjectMapper.class);
    assertThat(mapper.readValue("{\"count\":2}", Order.class))
        .extracting("clock", "count")
        .containsExactly(Clock.systemUTC(), 2);
  }
}
