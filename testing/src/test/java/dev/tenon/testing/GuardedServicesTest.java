package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.Endpoints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A test's own scope gets guarded services, even those that a job would be refused. */
class GuardedServicesTest {
  record Admin(@Bearer String token) {}

  @Requires(Admin.class)
  record Payroll() {}

  record Routes(Scope scope) {
    @Get("/payroll")
    Payroll payroll() {
      return scope.get(Payroll.class);
    }
  }

  @RegisterExtension
  static final TenonExtension APP =
      TenonExtension.of(
          Container.builder()
              .addScoped(Admin.class)
              .addScoped(Payroll.class)
              .install(new Endpoints().controller(Routes.class)));

  @Test
  void theTestGetsItAndAStrangerDoesNot(Payroll payroll, TestClient client) {
    assertThat(payroll).isNotNull();
    assertThat(client.get("/payroll").status()).isEqualTo(401);
  }
}
