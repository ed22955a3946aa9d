package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.endpoints.Get;
import java.security.Principal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What is shown of a value that is declared as an interface. */
class DeclaredInterfacesTest {
  private static final AtomicBoolean cancelled = new AtomicBoolean();
  private static App app;

  interface Named {
    String name();
  }

  record Account(String name, String hash) implements Principal, Named {
    @Override
    public String getName() {
      return name;
    }
  }

  interface Profile<T> extends Named {
    T friend();

    boolean isActive();

    default String greeting() {
      return "Hello";
    }
  }

  record Member(String name, Account friend, boolean isActive, String hash)
      implements Profile<Named> {}

  interface Chosen {
    @JsonProperty
    String name();

    String hash();
  }

  interface Login {
    String getName();

    String getPassword();

    String getPin();

    String hash();
  }

  static final class StoredLogin implements Login, Chosen {
    @JsonIgnore private final String pin = "secret";

    @Override
    public String getName() {
      return "ada";
    }

    @Override
    public String name() {
      return "ada";
    }

    @Override
    @JsonIgnore
    public String getPassword() {
      return "secret";
    }

    @Override
    public String getPin() {
      return pin;
    }

    @Override
    public String hash() {
      return "secret";
    }
  }

  sealed interface Visitor {}

  record Guest(int number) implements Visitor {}

  non-sealed interface Known extends Visitor {
    String name();
  }

  record Regular(String name, String hash) implements Known {}

  record Values(CharSequence text, Temporal date, TemporalAmount time, Principal who) {}

  interface Defaulted {
    default String name() {
      return "nobody";
    }
  }

  record Person(String name, String hash) implements Defaulted {}

  abstract static class Base {
    public String name() {
      return "ada";
    }
  }

  static final class Derived extends Base {
    public String name = "ada";
    public String hash = "secret";
  }

  interface Order {
    String id();

    boolean cancel();
  }

  static class BareOrder implements Order {
    @Override
    public String id() {
      return "1";
    }

    @Override
    public boolean cancel() {
      return cancelled.getAndSet(true);
    }
  }

  static final class StoredOrder extends BareOrder {
    public String getId() {
      return "1";
    }
  }

  interface Titled {
    String getTitle();
  }

  enum Level implements Named, Titled {
    LOW;

    @Override
    public String getTitle() {
      return "Low";
    }
  }

  record Routes() {
    @Get("/default")
    Defaulted defaulted() {
      return new Person("ada", "secret");
    }

    @Get("/base")
    Base base() {
      return new Derived();
    }

    @Get("/order")
    Order order() {
      return new StoredOrder();
    }

    @Get("/bare")
    Order bare() {
      return new BareOrder();
    }

    @Get("/level")
    Named level() {
      return Level.LOW;
    }

    @Get("/titles")
    List<Titled> titles() {
      return List.of(Level.LOW, () -> "High");
    }

    private static final Account ADA = new Account("ada", "secret");

    @Get("/principal")
    Principal principal() {
      return ADA;
    }

    @Get("/values")
    Values values() {
      return new Values("a", LocalDate.of(2026, 1, 2), Duration.ofSeconds(1), ADA);
    }

    @Get("/named")
    List<Named> named() {
      return List.of(ADA);
    }

    @Get("/profile")
    Profile<Named> profile() {
      return new Member("bob", ADA, true, "secret");
    }

    @Get("/lambda")
    Named lambda() {
      return () -> "ada";
    }

    @Get("/chosen")
    Chosen chosen() {
      return new StoredLogin();
    }

    @Get("/login")
    Login login() {
      return new StoredLogin();
    }

    @Get("/visitors")
    List<Visitor> visitors() {
      return List.of(new Guest(1), new Regular("ada", "secret"));
    }
  }

  @BeforeAll
  static void start() throws Exception {
    app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void anInterfaceOfTheJdkShowsItsOwnProperties() throws Exception {
    assertThat(app.get("/principal")).hasToString("200 {'name':'ada'}");
    assertThat(
            App.JSON
                .readTree(app.get("/openapi.json").body())
                .at("/components/schemas/Principal/properties")
                .propertyNames())
        .containsExactly("name");
  }

  @Test
  void textAndDatesStayText() throws Exception {
    assertThat(app.get("/values"))
        .hasToString("200 {'text':'a','date':'2026-01-02','time':'PT1S','who':{'name':'ada'}}");
  }

  @Test
  void recordStyleAccessorsAreTheProperties() throws Exception {
    assertThat(app.get("/named")).hasToString("200 [{'name':'ada'}]");
    assertThat(app.get("/profile"))
        .hasToString("200 {'friend':{'name':'ada'},'isActive':true,'name':'bob'}");
    JsonNode schemas = OpenApiTest.parsed(app).at("/components/schemas");
    assertThat(schemas.at("/Named/properties").propertyNames()).containsExactly("name");
    assertThat(schemas.at("/Profile_Named/properties").propertyNames())
        .containsExactly("friend", "greeting", "isActive", "name");
  }

  @Test
  void accessorsThatAreNotAbstractLimitAValueToo() throws Exception {
    assertThat(app.get("/default")).hasToString("200 {'name':'ada'}");
    assertThat(app.get("/base")).hasToString("200 {'name':'ada'}");
  }

  @Test
  void aMethodThatIsNoPropertyOfTheValuesClassIsNotCalled() throws Exception {
    assertThat(app.get("/order")).hasToString("200 {'id':'1'}");
    assertThat(app.get("/bare").status()).isEqualTo(500);
    assertThat(app.get("/lambda").status()).isEqualTo(500);
    assertThat(cancelled).isFalse();
  }

  @Test
  void anEnumShowsItsDeclaredGettersOrElseItsName() throws Exception {
    assertThat(app.get("/titles")).hasToString("200 [{'title':'Low'},{'title':'High'}]");
    assertThat(app.get("/level")).hasToString("200 'LOW'");
  }

  @Test
  void accessorsThatAreMarkedLeaveTheOthersOut() throws Exception {
    assertThat(app.get("/chosen")).hasToString("200 {'name':'ada'}");
  }

  @Test
  void whatTheValuesOwnClassHidesStaysHidden() throws Exception {
    assertThat(app.get("/login")).hasToString("200 {'name':'ada'}");
  }

  @Test
  void anOpenBranchOfASealedTypeShowsItsOwnProperties() throws Exception {
    assertThat(app.get("/visitors")).hasToString("200 [{'number':1},{'name':'ada'}]");
    OpenApiTest.has(
        OpenApiTest.parsed(app),
        "/components/schemas/Visitor/anyOf",
        "[{'$ref':'#/components/schemas/Guest'},{'$ref':'#/components/schemas/Known'}]");
  }
}
