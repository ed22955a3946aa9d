package example.tasks;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.persistence.JdbcModule;
import example.tasks.audit.Audit;
import example.tasks.audit.AuditController;
import example.tasks.audit.AuditRepository;
import example.tasks.common.Page;
import example.tasks.common.Persistence;
import example.tasks.common.Settings;
import example.tasks.todo.TaskController;
import example.tasks.todo.TaskEventsController;
import example.tasks.todo.TaskFeed;
import example.tasks.todo.TaskRepository;
import example.tasks.todo.TaskService;
import example.tasks.users.UserController;
import example.tasks.users.UsersModule;
import java.util.function.Function;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The application's wiring, the same in the jar, the WAR and the tests. */
record TaskApp(Function<String, @Nullable String> settings) implements ContainerModule {
  @Override
  public void configure(ContainerBuilder builder) {
    builder
        .addSettings(Settings.class, this::unlessBlank)
        .install(new JdbcModule())
        .install(new Persistence())
        .eager(Jdbi.class)
        .install(new UsersModule())
        .addSingleton(TaskFeed.class)
        .addScoped(Page.class)
        .addScoped(Audit.class)
        .addScoped(AuditRepository.class)
        .addScoped(TaskRepository.class)
        .addScoped(TaskService.class)
        .install(
            new Endpoints()
                .info("Tasks", "1")
                .controller(UserController.class)
                .controller(TaskController.class)
                .controller(TaskEventsController.class)
                .controller(AuditController.class)
                .controller(HealthController.class));
  }

  // An empty ADMIN_PASSWORD must mean no administrator, not one with an empty password.
  private @Nullable String unlessBlank(String name) {
    String value = settings.apply(name);
    return value == null || value.isBlank() ? null : value;
  }
}
