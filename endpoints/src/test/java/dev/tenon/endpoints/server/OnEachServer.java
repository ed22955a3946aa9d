package dev.tenon.endpoints.server;

import dev.tenon.ContainerBuilder;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a subclass's tests against its application on each server. */
@ParameterizedClass
@EnumSource(App.Kind.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnEachServer {
  @Parameter App.Kind kind;
  App app;

  abstract ContainerBuilder application();

  @BeforeParameterizedClassInvocation
  void start(App.Kind server) throws Exception {
    app = App.start(server, application());
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  void stop() {
    app.close();
  }
}
