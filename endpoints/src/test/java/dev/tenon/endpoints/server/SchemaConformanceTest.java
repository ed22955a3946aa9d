package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.server.Samples.Basket;
import dev.tenon.endpoints.server.Samples.Bean;
import dev.tenon.endpoints.server.Samples.Boxed;
import dev.tenon.endpoints.server.Samples.Built;
import dev.tenon.endpoints.server.Samples.Card;
import dev.tenon.endpoints.server.Samples.Created;
import dev.tenon.endpoints.server.Samples.Dated;
import dev.tenon.endpoints.server.Samples.Deduced;
import dev.tenon.endpoints.server.Samples.Defaulted;
import dev.tenon.endpoints.server.Samples.Edit;
import dev.tenon.endpoints.server.Samples.External;
import dev.tenon.endpoints.server.Samples.Flat;
import dev.tenon.endpoints.server.Samples.Holes;
import dev.tenon.endpoints.server.Samples.Linked;
import dev.tenon.endpoints.server.Samples.Moments;
import dev.tenon.endpoints.server.Samples.Open;
import dev.tenon.endpoints.server.Samples.Paged;
import dev.tenon.endpoints.server.Samples.Paired;
import dev.tenon.endpoints.server.Samples.Payment;
import dev.tenon.endpoints.server.Samples.Pet;
import dev.tenon.endpoints.server.Samples.Point;
import dev.tenon.endpoints.server.Samples.Raw;
import dev.tenon.endpoints.server.Samples.Sparse;
import dev.tenon.endpoints.server.Samples.Stamped;
import dev.tenon.endpoints.server.Samples.Team;
import dev.tenon.endpoints.server.Samples.Touchy;
import dev.tenon.endpoints.server.Samples.Tree;
import dev.tenon.endpoints.server.Samples.Trimmed;
import dev.tenon.endpoints.server.Samples.Valued;
import jakarta.validation.constraints.Min;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Holds real requests and responses against the served document, with another vendor's validator.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SchemaConformanceTest {
  record Echo() {
    @Post("/payment")
    Payment payment(@Body Payment body) {
      return body;
    }

    @Post("/payments")
    List<Payment> payments(@Body List<Payment> body) {
      return body;
    }

    @Post("/array")
    Payment[] array(@Body Payment[] body) {
      return body;
    }

    @Post("/card")
    Card card(@Body Card body) {
      return body;
    }

    @Post("/basket")
    Basket basket(@Body Basket body) {
      return body;
    }

    @Post("/paged")
    Paged<Payment> paged(@Body Paged<Payment> body) {
      return body;
    }

    @Post("/boxed")
    Boxed boxed(@Body Boxed body) {
      return body;
    }

    @Post("/paired")
    Paired paired(@Body Paired body) {
      return body;
    }

    @Post("/deduced")
    List<Deduced> deduced(@Body List<Deduced> body) {
      return body;
    }

    @Post("/pets")
    List<Pet> pets(@Body List<Pet> body) {
      return body;
    }

    @Post("/external")
    External external(@Body External body) {
      return body;
    }

    @Post("/team")
    Team team(@Body Team body) {
      return body;
    }

    @Post("/dated")
    Dated dated(@Body Dated body) {
      return body;
    }

    @Post("/moments")
    Moments moments(@Body Moments body) {
      return body;
    }

    @Post("/stamped")
    Stamped stamped(@Body Stamped body) {
      return body;
    }

    @Post("/holes")
    Holes holes(@Body Holes body) {
      return body;
    }

    @Post("/nullable")
    List<@Nullable Integer> nullable(@Body List<@Nullable Integer> body) {
      return body;
    }

    @Post("/defaulted")
    Defaulted defaulted(@Body Defaulted body) {
      return body;
    }

    @Post("/bean")
    Bean bean(@Body Bean body) {
      return body;
    }

    @Post("/edit")
    Edit edit(@Body Edit body) {
      return body;
    }

    @Post("/valued")
    Valued valued(@Body Valued body) {
      return body;
    }

    @Post("/flat")
    Flat flat(@Body Flat body) {
      return body;
    }

    @Post("/sparse")
    Sparse sparse(@Body Sparse body) {
      return body;
    }

    @Post("/point")
    Point point(@Body Point body) {
      return body;
    }

    @Post("/raw")
    Raw raw(@Body Raw body) {
      return body;
    }

    @Post("/trimmed")
    Trimmed trimmed(@Body Trimmed body) {
      return body;
    }

    @Post("/open")
    Open open(@Body Open body) {
      return body;
    }

    @Post("/built")
    Built built(@Body Built body) {
      return body;
    }

    @Post("/created")
    Created created(@Body Created body) {
      return body;
    }

    @Post("/thin")
    Samples.Thin thin(@Body Samples.Thin body) {
      return body;
    }

    @Post("/grouped")
    Samples.Grouped grouped(@Body Samples.Grouped body) {
      return body;
    }

    @Post("/changes")
    Samples.Changes changes(@Body Samples.Changes body) {
      return body;
    }

    @Post("/tree")
    Tree tree(@Body Tree body) {
      return body;
    }

    @Post("/linked")
    Linked linked(@Body Linked body) {
      return body;
    }

    @Post("/touchy")
    Touchy touchy(@Body Touchy body) {
      return body;
    }

    @Post("/map")
    Map<String, Object> map(@Body Map<String, Object> body) {
      return body;
    }

    @Post("/node")
    JsonNode node(@Body JsonNode body) {
      return body;
    }
  }

  /** A route, a valid body, and the answer where that differs. */
  private static final String VALID =
      """
      payment   | {'kind':'card','cents':5,'card_number':'1'} |
      payments  | [{'kind':'cash','cents':5},{'kind':'card','cents':5,'card_number':'1'}] |
      array     | [{'kind':'cash','cents':5}] |
      card      | {'kind':'card','cents':5,'card_number':'1'} |
      basket    | {'first':{'kind':'cash','cents':1},'more':{'a':[{'kind':'cash','cents':2}]},'last':{'kind':'cash','cents':3}} |
      paged     | {'items':[{'kind':'cash','cents':5}]} |
      boxed     | {'Samples$InBox':{'a':'x'}} |
      paired    | ['Samples$InPair',{'a':'x'}] |
      deduced   | [{'left':'x'},{'right':1}] |
      pets      | [{'type':'cat','name':'a','lives':9},{'name':'b'}] | [{'type':'cat','name':'a','lives':9},{'type':'dog','name':'b','tricks':0}]
      external  | {'part':{'size':1},'is':'bolt'} |
      team      | {'accounts':[{'name':'a','password':'pw'}]} | {'accounts':[{'id':0,'name':'a'}]}
      dated     | {'day':'2024-02-29','at':'31/01/26 day 09:30','more':['31.01.2026']} |
      moments   | {'at':'2025-06-01T00:00:00Z','offset':'2025-06-01T10:00:00+02:00','old':'2025-06-01T00:00:00.000Z','took':'PT1M','id':'00000000-0000-0000-0000-000000000001'} |
      stamped   | {'at':1.5,'big':'12'} |
      holes     | {'some':[1,null],'map':{'a':null},'none':[1],'maybe':[null,'a']} |
      nullable  | [1,null] |
      defaulted | {} | {'stars':5,'text':'none','names':['a-b','C'],'day':'2026-01-31','on':true}
      defaulted | {'stars':1,'text':'','names':[],'day':'2020-01-01','on':null} |
      bean      | {'title':'ab'} | {'title':'ab','size':7,'length':2}
      bean      | {'title':'ab','size':0} | {'title':'ab','size':0,'length':2}
      edit      | {} |
      edit      | {'stars':null} |
      edit      | {'title':'a','stars':1,'paid':{'kind':'cash','cents':1}} |
      valued    | {'email':'a@b','level':2,'initial':'x','data':'AQ==','price':1.5} |
      flat      | {'name':'a','home_city':'b','home_zip':1} |
      sparse    | {'first_name':'','all_tags':[]} | {}
      point     | [1,2] |
      raw       | {'json':'[1]','count':2} | {'json':[1],'count':'2'}
      trimmed   | {'part':{'x':'a'},'whole':{'x':'a','y':'b'}} |
      open      | {'name':'a','other':[1]} |
      built     | {'size':1} |
      created   | {'text':'a'} |
      thin      | {'n':0,'text':'a'} | {'n':0}
      grouped   | {'id':null,'code':'AB','link':'/a','byNumber':{'1':'a'}} |
      changes   | {} |
      changes   | {'note':null} |
      tree      | {'name':'a','children':[{'name':'b','children':[]}]} |
      linked    | {'@id':1,'next':1} |
      touchy    | {'text':'a','n':2} |
      map       | {'a':[0.5,null,{'b':true}]} |
      node      | {'a':[0.5,null]} |
      """;

  private static final SchemaRegistry VALIDATOR =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_2020_12,
          registry ->
              registry.schemaRegistryConfig(
                  SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

  private final List<App> apps = new ArrayList<>();
  private JsonNode document;

  @BeforeAll
  void start() throws Exception {
    apps.add(App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Echo.class))));
    apps.add(App.start(App.Kind.TOMCAT, App.with(new Endpoints().controller(Echo.class))));
    document = OpenApiTest.parsed(apps.get(0));
  }

  @AfterAll
  void stop() {
    apps.forEach(App::close);
  }

  static Stream<String[]> valid() {
    return VALID.lines().map(line -> line.replace('\'', '"').split("\\s*\\|\\s*", -1));
  }

  private static App.Reply post(App app, String route, String body) throws Exception {
    return app.post("/" + route, "application/json", body.replace('\'', '"').getBytes(UTF_8));
  }

  private com.networknt.schema.Schema schema(String route, String part) {
    ObjectNode schema =
        (ObjectNode)
            document
                .at("/paths/~1" + route + "/post/" + part + "/content/application~1json/schema")
                .deepCopy();
    return VALIDATOR.getSchema(schema.set("components", document.get("components")));
  }

  @ParameterizedTest
  @MethodSource("valid")
  void aValidBodyAndItsAnswerFitTheirSchemas(String route, String body, String answer)
      throws Exception {
    assertThat(schema(route, "requestBody").validate(body, InputFormat.JSON)).isEmpty();
    for (App app : apps) {
      App.Reply reply = post(app, route, body);
      assertThat(App.JSON.readTree(reply.body()))
          .as(route)
          .isEqualTo(App.JSON.readTree(answer.isEmpty() ? body : answer));
      assertThat(schema(route, "responses/200").validate(reply.body(), InputFormat.JSON))
          .as(route)
          .isEmpty();
    }
  }

  /** Each value of each body is left out, made null, and given each other JSON type. */
  @ParameterizedTest
  @MethodSource("valid")
  void everyMutationIsAnsweredAsTheDocumentSays(String route, String body, String answer)
      throws Exception {
    var request = schema(route, "requestBody");
    var success = schema(route, "responses/200");
    var refusal = schema(route, "responses/422");
    List<String> faults = new ArrayList<>();
    for (JsonNode mutant : mutants(App.JSON.readTree(body))) {
      App.Reply reply = post(apps.get(1), route, mutant.toString());
      boolean fits = request.validate(mutant).isEmpty();
      boolean honest =
          reply.status() == 200
              ? (fits || FORGIVING.contains(route))
                  && success.validate(reply.body(), InputFormat.JSON).isEmpty()
              : reply.status() == 422
                  && refusal.validate(reply.body(), InputFormat.JSON).isEmpty()
                  && (!fits || BEYOND_SCHEMAS.contains(route));
      if (!honest) {
        faults.add(mutant + " -> " + reply);
      }
    }
    assertThat(faults).as(route).isEmpty();
  }

  /** These have rules that JSON Schema cannot state, such as a date's pattern or a method. */
  private static final Set<String> BEYOND_SCHEMAS =
      Set.of("dated", "touchy", "point", "linked", "external", "stamped", "built");

  /** These accept more than they show: any tag, a number for its text, an array for Base64. */
  private static final Set<String> FORGIVING = Set.of("pets", "stamped", "grouped", "valued");

  private static List<JsonNode> mutants(JsonNode node) {
    List<JsonNode> mutants = new ArrayList<>();
    App.JSON.readTree("[null,-1,1.5,true,[],{},[{}]]").forEach(mutants::add);
    for (String name : node.propertyNames()) {
      mutants.add(((ObjectNode) node.deepCopy()).without(name));
      mutants(node.get(name))
          .forEach(each -> mutants.add(((ObjectNode) node.deepCopy()).set(name, each)));
    }
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      for (JsonNode each : mutants(node.get(i))) {
        ArrayNode copy = (ArrayNode) node.deepCopy();
        copy.set(i, each);
        mutants.add(copy);
      }
    }
    return mutants;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      payment   | true  | {'kind':'card','cents':-5,'card_number':'1'} | greater_than body.cents
      payment   | true  | {'cents':5,'kind':'card'}        | missing body.card_number
      payment   | true  | {'cents':'x','kind':'card'}      | int_parsing body.cents, missing body.card_number
      payment   | true  | {'cents':5}                      | missing body.kind
      payment   | true  | {'kind':'SECRET'}                | union_tag_invalid body.kind
      payments  | true  | [{'kind':'cash','cents':0},null] | missing body.1, greater_than body.0.cents
      basket    | true  | {'first':{'kind':'cash','cents':0},'more':{},'last':{'kind':'card','cents':1}} | missing body.last.card_number, greater_than body.first.cents
      boxed     | true  | {'Samples$InBox':{}}             | missing body.a
      pets      | true  | [{'type':'cat','name':'a','lives':10}] | less_than_equal body.0.lives
      team      | true  | {'accounts':[{'name':'a'}]}      | missing body.accounts.0.password
      dated     | true  | {'day':'2025-02-30','more':[]}   | value_error body.day
      dated     | false | {'day':'2025-02-28','at':'30/02/26 day 09:30','more':['01.01.2026','30.02.2026']} | value_error body.at, value_error body.more.1
      moments   | true  | {'at':'20250601','offset':'20250601','old':'20250601'} | value_error body.at, value_error body.offset, value_error body.old
      holes     | true  | {'some':[null],'map':{},'none':[null],'maybe':[]} | missing body.none.0
      holes     | true  | {'some':[null,'x'],'map':{},'none':[],'maybe':[]} | int_parsing body.some.1
      defaulted | true  | {'stars':0,'text':null}          | missing body.text, greater_than_equal body.stars
      edit      | true  | {'title':null,'stars':0}         | missing body.title, greater_than body.stars
      edit      | true  | {'title':'','paid':{'kind':'cash','cents':0}} | greater_than body.paid.cents, not_blank body.title
      flat      | true  | {'name':'a','home_zip':1}        | missing body.home_city
      flat      | true  | {'name':'a','home_city':'','home_zip':1} | not_blank body.home_city
      sparse    | true  | {'first':'a','all_tags':1}       | list_type body.all_tags
      built     | true  | {'size':0}                       | greater_than_equal body.size
      created   | true  | {'text':''}                      | not_blank body.text
      grouped   | false | {'code':'a','link':'/','byNumber':{'SECRET':'a'}} | value_error body.byNumber
      touchy    | true  | {'n':2}                          | missing body.text
      touchy    | false | {'text':'a'}                     | value_error body
      """)
  void anInvalidBodyIsRefusedByBoth(String route, boolean bySchema, String body, String problems)
      throws Exception {
    for (App app : apps) {
      App.Reply reply = post(app, route, body);
      assertThat(String.join(", ", reply.problems())).as(body).isEqualTo(problems);
      assertThat(reply.body()).doesNotContain("SECRET");
    }
    assertThat(
            schema(route, "requestBody")
                .validate(body.replace('\'', '"'), InputFormat.JSON)
                .isEmpty())
        .as(body)
        .isNotEqualTo(bySchema);
  }

  @Test
  void longDecimalsKeepTheirDigits() throws Exception {
    String body = "{'a':[0.1234567890123456789012345,1.5,1E+999]}";
    assertThat(post(apps.get(0), "map", body)).hasToString("200 " + body);
    assertThat(post(apps.get(0), "node", body)).hasToString("200 " + body);
    assertThat(JsonMappers.create(builder -> {}).readValue("[0.1,2.50]", Object.class))
        .isEqualTo(List.of(0.1, 2.5));
  }

  @Test
  void aTypeHasOneNameUnlessItIsReadAndWrittenDifferently() throws Exception {
    assertThat(document.at("/components/schemas").propertyNames())
        .contains(
            "Payment",
            "Card",
            "Paged_Payment",
            "Tree",
            "Defaulted",
            "Edit",
            "Account",
            "AccountInput",
            "Team",
            "TeamInput",
            "Failure",
            "InvalidRequest",
            "Problem")
        .doesNotContain("PaymentInput", "CardInput", "Card2", "TreeInput", "EditInput");
    OpenApiTest.has(document, "/components/schemas/AccountInput/required", "['name','password']");
    OpenApiTest.has(document, "/components/schemas/Account/required", "['id','name']");
    OpenApiTest.has(
        document,
        "/components/schemas/Payment/discriminator",
        "{'propertyName':'kind','mapping':{'card':'#/components/schemas/Card','cash':'#/components/schemas/Cash'}}");
    assertThat(OpenApiTest.parsed(apps.get(1))).isEqualTo(document);
  }

  @Test
  void aNumberIsNoMomentAndNoDuration() throws Exception {
    for (App app : apps) {
      assertThat(post(app, "moments", "{'at':1700000000000}").problems())
          .containsExactly("value_error body.at");
      assertThat(post(app, "moments", "{'at':'2025-06-01T00:00:00Z','took':60}").problems())
          .containsExactly("value_error body.took");
    }
  }

  record Unreadable(@Default("x") int n) {}

  record Invalid(@Default("0") @Min(1) int n) {}

  record Faulty() {
    @Post("/a")
    void a(@Body Unreadable body) {}

    @Post("/b")
    void b(@Body List<Invalid> body) {}

    @Post("/c")
    void c(@Body @Default("1") Integer body) {}
  }

  @Test
  void aDefaultThatCannotWorkIsRefused() {
    assertThatThrownBy(App.with(new Endpoints().controller(Faulty.class))::build)
        .hasMessageContainingAll(
            "@Default of Unreadable.n is not valid",
            "Invalid.n is not valid: must be greater",
            "A JSON value has no @Default");
  }
}
