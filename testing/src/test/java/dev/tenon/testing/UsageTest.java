package dev.tenon.testing;

import static org.assertj.core.api.Assertions.*;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.testing.Notes.*;
import jakarta.inject.Named;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

/** The extension as tests use it. */
class UsageTest {
  @RegisterExtension
  static final TenonExtension APP =
      TenonExtension.of(Notes.services("usage"))
          .server(server -> server.cors("https://app.example"));

  @Replace
  @Named("sender")
  final String sender = "outer";

  @RepeatedTest(2)
  void eachTestHasItsOwnSingletons(StringBuilder singleton, String plain) {
    assertThat(singleton.append(plain)).hasToString("plain");
  }

  @ParameterizedTest
  @ValueSource(strings = "argument")
  void servicesMixWithOtherParameters(
      String argument,
      @Named("sender") String named,
      List<Integer> numbers,
      TestInfo info,
      @TempDir Path folder) {
    assertThat(List.of(argument, named, numbers)).containsExactly("argument", "outer", List.of(1));
    assertThat(folder).isDirectory();
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theScopeIsCurrentOnWhateverThread(Container container, Scope scope, Notes notes) {
    assertThat(container.currentScope()).isSameAs(scope);
    assertThat(scope.get(Notes.class)).isSameAs(notes);
  }

  @TestFactory
  List<DynamicTest> dynamicTestsShareTheirFactorysScope(Container container, Scope scope) {
    return List.of(dynamicTest("one", () -> assertThat(container.currentScope()).isSameAs(scope)));
  }

  @Test
  void theClientSendsAndReadsJson(TestClient client) {
    assertThat(client.post("/notes", new Note("é")).expect(201).json(Note.class))
        .isEqualTo(new Note("mailed é"));
    assertThat(
            client
                .post("/notes", Map.of("text", ""))
                .expect(422)
                .json()
                .at("/detail/0/loc/1")
                .asString())
        .isEqualTo("text");
    assertThat(client.bearer("old").bearer("t").put("/echo", "{ é").json(String[].class))
        .containsExactly("{ é", "application/json", "t");
    assertThat(
            client
                .header("content-type", "text/csv")
                .patch("/echo", new byte[] {'a'})
                .json(String[].class))
        .containsExactly("a", "text/csv", "none");
    assertThat(client.postForm("/form", Map.of("text", "a&b=é +")).text()).isEqualTo("a&b=é +");
    TestResponse none = client.header("Origin", "https://app.example").delete("/notes").expect(204);
    assertThat(none.bytes()).isEmpty();
    assertThat(none.headers().firstValue("Access-Control-Allow-Origin")).isPresent();
  }

  @Test
  void theClientSaysWhatWentWrong(TestClient client) {
    assertThatThrownBy(() -> client.get("/none").expect(200))
        .hasMessage("Expected 200, but GET /none gave 404: {\"detail\":\"Not Found\"}");
    assertThatThrownBy(() -> client.get("/docs").json())
        .hasMessageStartingWith("Expected a JsonNode, but GET /docs gave 200");
    assertThatIllegalArgumentException().isThrownBy(() -> client.get("notes"));
  }

  @Nested
  @ExtendWith(MockitoExtension.class)
  class WithMocks {
    @Mock @Replace Mailer mailer;

    @Replace
    @Named("sender")
    String inner;

    @Replace final List<Integer> numbers = List.of(2);

    @BeforeEach
    void setUp(TestInfo info) {
      inner = "inner";
    }

    @Test
    void fieldsReplaceServices(Signature signature, Notes notes, @Mock Mailer another)
        throws Exception {
      assertThat(signature).isEqualTo(new Signature("inner", List.of(2)));
      notes.add("a");
      verify(mailer).send("a");
      assertThat(another).isNotSameAs(mailer);
    }

    @Test
    void andDoSoForTheServer(Container container, TestClient client) {
      when(mailer.send("a")).thenReturn("pretended");
      assertThat(client.post("/notes", new Note("a")).json(Note.class).text())
          .isEqualTo("pretended");
      assertThat(container.get(Mailer.class)).isSameAs(mailer);
    }
  }
}
