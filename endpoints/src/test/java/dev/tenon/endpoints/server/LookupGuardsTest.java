package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Provides;
import dev.tenon.Scope;
import dev.tenon.Scoped;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.GuardsTest.Role;
import dev.tenon.endpoints.server.GuardsTest.RoleCheck;
import dev.tenon.endpoints.server.GuardsTest.User;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards that no route's plan shows: behind a lookup, or on the class of a factory's result. */
class LookupGuardsTest extends OnEachServer {
  private static final Key<Books> GIVEN = Key.named(Books.class, "given");
  private static final Key<Books> LATER = Key.named(Books.class, "later");
  private static final Key<Books> CACHED = Key.named(Books.class, "cached");
  private static final List<String> events = new CopyOnWriteArrayList<>();

  @Role("admin")
  record Payroll() {
    Payroll {
      events.add("payroll");
    }
  }

  record Report(Payroll payroll) {}

  /** Nothing in the graph leads from a route to it. */
  record Archive(Provider<Payroll> payroll) {
    static final AtomicReference<Archive> INSTANCE = new AtomicReference<>();

    Archive {
      INSTANCE.set(this);
    }
  }

  static class Members {
    @Inject Report report;
  }

  interface Books {}

  record PublicBooks() implements Books {}

  @Role("admin")
  record PrivateBooks() implements Books {}

  static class Library {
    @Provides
    @Scoped
    Books books(@Header("X-Public") Optional<String> open) {
      return open.isPresent() ? new PublicBooks() : new PrivateBooks();
    }

    @Provides
    @Named("later")
    CompletionStage<Books> later() {
      return CompletableFuture.supplyAsync(PrivateBooks::new);
    }

    @Provides
    Map<String, List<Optional<Books>>> shelves() {
      return Map.of("a", List.of(Optional.of(new PublicBooks()), Optional.of(new PrivateBooks())));
    }

    @Provides
    Map<Books, String> titles() {
      return new HashMap<>(Map.of(new PrivateBooks(), "a")) {};
    }

    @Provides
    @Singleton
    @Named("cached")
    Books cached() {
      return new PrivateBooks();
    }
  }

  record Tenant(String name) {}

  @CheckedBy(TenantCheck.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface OwnTenant {}

  record TenantCheck(Tenant tenant) implements Guard<OwnTenant> {
    @Override
    public void check(OwnTenant unused) {
      events.add(tenant.name);
      if (!tenant.name.equals("own")) {
        throw new HttpException(403, "Another's");
      }
    }
  }

  @OwnTenant
  record Files() {}

  record Login(HttpServletRequest request, HttpServletResponse response) {
    Login {
      try {
        response.sendRedirect("/login");
      } catch (IOException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Requires(Login.class)
  record Inbox() {
    Inbox {
      events.add("inbox");
    }
  }

  @CheckedBy(NosyCheck.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Nosy {}

  record NosyCheck(Scope scope) implements Guard<Nosy> {
    @Override
    public void check(Nosy unused) {
      scope.get(Diary.class);
    }
  }

  @Nosy
  record Diary() {}

  record Routes(Scope scope, Container container) {
    @Get("/lookup/{way}")
    String lookUp(@dev.tenon.endpoints.Path String way) {
      switch (way) {
        case "scope" -> scope.get(Payroll.class);
        case "child" -> scope.inChild(child -> child.get(Payroll.class));
        case "grandchild" ->
            scope.inChild(child -> child.inChild(inner -> inner.get(Report.class)));
        case "ownScope" -> container.inScope(own -> own.get(Report.class));
        case "resolver" -> container.resolver(Report.class).get(scope);
        case "container" -> container.get(Payroll.class);
        case "members" -> scope.injectMembers(new Members());
        case "containerMembers" -> container.injectMembers(new Members());
        case "provider" -> Archive.INSTANCE.get().payroll.get();
        case "view" -> scope.get(new Key<Set<Report>>() {});
        case "thread" -> CompletableFuture.runAsync(() -> scope.get(Payroll.class)).join();
        case "instance" -> container.get(GIVEN);
        case "elsewhere" ->
            CompletableFuture.runAsync(() -> container.inScope(own -> own.get(Report.class)))
                .join();
        case "keys" -> scope.get(new Key<Map<Books, String>>() {});
        case "cached" -> scope.get(CACHED);
        case "answering" -> scope.get(Inbox.class);
        case "nosy" -> scope.get(Diary.class);
        default -> throw new AssertionError(way);
      }
      return "in";
    }

    @Get("/books")
    String books(Books books) {
      return "in";
    }

    @Get("/later")
    String later(@Named("later") Books books) {
      return "in";
    }

    @Get("/shelves")
    String shelves(Map<String, List<Optional<Books>>> shelves) {
      return "in";
    }

    @Get("/given")
    String given(@Named("given") Books books) {
      return "in";
    }

    @Get("/tenants")
    String tenants() {
      scope.set(Tenant.class, new Tenant("own")).get(Files.class);
      scope.get(Files.class);
      scope.inChild(child -> child.set(Tenant.class, new Tenant("other")).get(Files.class));
      return "in";
    }

    @SocketRoute("/socket")
    String message(@Body String text) {
      Class<?> wanted = text.equals("inbox") ? Inbox.class : Payroll.class;
      scope.inChild(child -> child.get(wanted));
      return text;
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .install(new Library())
        .addScoped(User.class)
        .addScoped(RoleCheck.class)
        .addTransient(Payroll.class)
        .addTransient(Report.class)
        .addToList(Report.class, Report.class)
        .addSingleton(Archive.class)
        .eager(Archive.class)
        .addInstance(GIVEN, new PrivateBooks())
        .addScopeInput(Tenant.class)
        .addScoped(TenantCheck.class)
        .addScoped(Files.class)
        .addScoped(Login.class)
        .addScoped(Inbox.class)
        .addScoped(NosyCheck.class)
        .addScoped(Diary.class);
  }

  @BeforeEach
  void reset() {
    events.clear();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/lookup/scope",
        "/lookup/child",
        "/lookup/grandchild",
        "/lookup/ownScope",
        "/lookup/resolver",
        "/lookup/container",
        "/lookup/members",
        "/lookup/containerMembers",
        "/lookup/provider",
        "/lookup/view",
        "/lookup/thread",
        "/lookup/instance",
        "/lookup/keys",
        "/books",
        "/later",
        "/shelves",
        "/given"
      })
  void onlyAnAdminGetsTheService(String path) throws Exception {
    assertThat(app.get(path).status()).isEqualTo(401);
    assertThat(app.get(path, "Authorization", "Bearer ada").status()).isEqualTo(403);
    assertThat(events).isEmpty();
    assertThat(app.get(path, "Authorization", "Bearer admin")).hasToString("200 in");
  }

  @Test
  void aFactoryThatIsHotWithAnOpenClassStillGuardsAnother() throws Exception {
    for (int i = 0; i < 300; i++) {
      assertThat(app.get("/books", "X-Public", "yes")).hasToString("200 in");
    }
    assertThat(app.get("/books").status()).isEqualTo(401);
  }

  @Test
  void aGuardedClassBehindASingletonsTypeGoesToNobody() throws Exception {
    assertThat(app.get("/lookup/cached", "Authorization", "Bearer admin").status()).isEqualTo(500);
  }

  @Test
  void aGuardRunsOnceInAScopeAndAgainInAChild() throws Exception {
    assertThat(app.get("/tenants").status()).isEqualTo(403);
    assertThat(events).containsExactly("own", "other");
  }

  @Test
  void aGuardThatAnswersByItselfEndsTheLookup() throws Exception {
    assertThat(app.get("/lookup/answering").status()).isEqualTo(500);
    assertThat(events).isEmpty();
  }

  @Test
  void aGuardThatLooksUpWhatItProtectsFailsTheRequest() throws Exception {
    assertThat(app.get("/lookup/nosy").status()).isEqualTo(500);
  }

  @Test
  void aMessagesLookupRunsTheGuards() throws Exception {
    try (var ada =
            new SocketClient(
                app, "/socket", options -> options.header("Authorization", "Bearer ada"));
        var admin =
            new SocketClient(
                app, "/socket", options -> options.header("Authorization", "Bearer admin"))) {
      assertThat(ada.ask("hi")).contains("Needs admin");
      assertThat(events).isEmpty();
      assertThat(admin.ask("hi")).isEqualTo("hi");
      // Its guard would read a request that the server has reused.
      assertThat(admin.ask("inbox")).startsWith("closed 1011");
    }
  }

  @Test
  void aServiceThatIsOnlyLookedUpIsRefusedWhereNoGuardCanRun() throws Exception {
    assertThat(app.get("/lookup/elsewhere").status()).isEqualTo(500);
    assertThat(events).isEmpty();
  }

  @Test
  void aJobHasNoCallerToCheck() {
    Archive served = Archive.INSTANCE.get();
    try (Container container = application().build()) {
      assertThat(container.<Object, RuntimeException>inScope(scope -> scope.get(LATER)))
          .isInstanceOf(PrivateBooks.class);
      assertThat(container.get(GIVEN)).isInstanceOf(PrivateBooks.class);
    } finally {
      Archive.INSTANCE.set(served);
    }
  }

  record Purges(BackgroundTasks tasks) {
    @Post
    void purge() {
      tasks.add(scope -> scope.get(Payroll.class));
    }
  }

  @Test
  void aGuardThatOnlyATaskCouldMeetOrThatIsNotRegisteredIsRefused() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Purges.class)).addScoped(Payroll.class)::build)
        .hasMessageContaining("No route reaches Payroll");
    assertThatThrownBy(application().addScoped(Unknown.class)::build)
        .hasMessageContainingAll(
            "1 problem", "Nothing is registered for Members, which guards Unknown");
  }

  @Requires(Members.class)
  record Unknown() {}
}
