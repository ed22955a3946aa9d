package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.SocketRoute;
import jakarta.validation.Valid;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;

/** Constraints are checked at every depth of a body, with or without {@code @Valid}. */
class NestedConstraintsTest extends OnEachServer {
  private static final AtomicInteger checks = new AtomicInteger();

  record Line(@Positive int quantity) {
    @AssertTrue
    @JsonIgnore
    boolean isCounted() {
      return checks.incrementAndGet() > 0;
    }
  }

  record Box<T>(T content) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  sealed interface Part {}

  @JsonTypeName("single")
  record Single(Line line) implements Part {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.MINIMAL_CLASS, property = "kind")
  interface Plugin {}

  record Unlisted(Line line) implements Plugin {}

  record Lines(List<Line> all) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Lines {}
  }

  static final class Flat {
    @JsonUnwrapped public Line line;
  }

  static final class Renamed {
    final Line theLine;

    @JsonCreator
    Renamed(@JsonProperty("line") Line line) {
      theLine = line;
    }
  }

  static final class Copied {
    private final List<Line> items = new ArrayList<>();

    public void setLines(List<Line> lines) {
      items.addAll(lines);
    }
  }

  static final class Open {
    private final Map<String, Line> rest = new HashMap<>();

    @JsonAnySetter
    void put(String name, Line line) {
      rest.put(name, line);
    }
  }

  record OpenRecord(@JsonAnySetter Map<String, Line> rest) {}

  record Sku(@Size(min = 3) String code) {
    @JsonCreator
    static Sku of(String code) {
      return new Sku(code);
    }

    @Override
    public String toString() {
      return code;
    }
  }

  static final class Summed {
    int total;

    public void setLine(Line line) {
      total += line.quantity();
    }
  }

  record Sums() {
    @Post("/sum")
    void sum(@Body Summed sum) {}
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Order(
      @Nullable Line one,
      @Nullable List<Line> list,
      @Nullable Set<Line> set,
      @Nullable Iterable<Line> iterable,
      Line @Nullable [] array,
      @Nullable Map<String, List<Line>> map,
      Optional<Line> optional,
      Omittable<List<Line>> omittable,
      @Nullable Box<Line> box,
      @Nullable Part part,
      @Nullable Plugin plugin,
      @Nullable Lines lines,
      @Nullable Flat flat,
      @Nullable Renamed renamed,
      @Nullable Copied copied,
      @Nullable Open open,
      @Nullable OpenRecord openRecord,
      @Valid @Nullable AtomicReference<Line> reference,
      Map.@Nullable Entry<String, Line> entry,
      @Nullable Map<Sku, Integer> stock,
      @Valid @Nullable Line marked,
      @Nullable Set<@Valid Line> markedSet,
      @Valid @Nullable List<List<Line>> markedAbove,
      @Valid @Nullable Order inner) {}

  static final class Parent {
    @Positive public int number;
    private List<Child> children = List.of();

    public void setChildren(List<Child> all) {
      children = all;
      children.forEach(child -> child.parent = this);
    }
  }

  static final class Child {
    @Positive public int number;
    public Parent parent;
  }

  record Routes() {
    @Post("/order")
    void order(@Body Order order) {}

    @Post("/set")
    void set(@Body Set<@Valid Line> lines) {}

    @Post("/form")
    void form(@Form Order order) {}

    @Post("/family")
    void family(@Body Parent parent) {}

    @SocketRoute("/socket")
    void socket(@Body Order order) {}
  }

  @Override
  ContainerBuilder application() {
    return App.with(
        new Endpoints()
            .controller(Routes.class)
            .json(
                json ->
                    json.polymorphicTypeValidator(
                        BasicPolymorphicTypeValidator.builder()
                            .allowIfBaseType(Plugin.class)
                            .build())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'one':#                                                    | one
      'list':[#]                                                 | list.0
      'set':[#]                                                  | set
      'iterable':[#]                                             | iterable.0
      'array':[#]                                                | array.0
      'map':{'k':[#]}                                            | map.k.0
      'optional':#                                               | optional
      'omittable':[#]                                            | omittable.0
      'box':{'content':#}                                        | box.content
      'part':{'kind':'single','line':#}                          | part.line
      'plugin':{'kind':'.NestedConstraintsTest$Unlisted','line':#} | plugin.line
      'lines':[#]                                                | lines.0
      'flat':#                                                   | flat
      'renamed':{'line':#}                                       | renamed.line
      'copied':{'lines':[#]}                                     | copied.lines.0
      'open':{'k':#}                                             | open.k
      'openRecord':{'k':#}                                       | openRecord.k
      'reference':#                                              | reference
      'entry':{'k':#}                                            | entry.k
      'marked':#                                                 | marked
      'markedSet':[#]                                            | markedSet
      'markedAbove':[[#]]                                        | markedAbove.0.0
      'inner':{'inner':{'list':[#]}}                             | inner.inner.list.0
      'inner':{'inner':{'marked':#}}                             | inner.inner.marked
      """)
  void eachNestedObjectIsCheckedOnce(String member, String place) throws Exception {
    checks.set(0);
    assertThat(app.json("/order", "{" + member.replace("#", "{'quantity':5}") + "}"))
        .hasToString("204 ");
    assertThat(checks).hasValue(1);
    assertThat(app.json("/order", "{" + member.replace("#", "{'quantity':-5}") + "}").problems())
        .containsExactly("greater_than body." + place + ".quantity");
  }

  @Test
  void theKeysOfAMapAreChecked() throws Exception {
    assertThat(app.json("/order", "{'stock':{'abc':1,'a':2}}").problems())
        .containsExactly("size body.stock.a");
  }

  @Test
  void aConstrainedValueThatCannotBeReadBackIsRefused() {
    assertThatThrownBy(App.with(new Endpoints().controller(Sums.class))::build)
        .hasMessageContainingAll("Summed.line", "Keep it in a field named line");
  }

  @Test
  void aViolationInAMarkedSetIsListedOnce() throws Exception {
    assertThat(app.json("/set", "[{'quantity':-5}]").problems())
        .containsExactly("greater_than body.quantity");
  }

  @Test
  void aFormsJsonAndASocketsMessageAreCheckedToo() throws Exception {
    assertThat(app.form("/form", "order={\"one\":{\"quantity\":-5}}").problems())
        .containsExactly("greater_than body.order.one.quantity");
    try (var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(client.ask("{'one':{'quantity':-5}}")).contains("['body','one','quantity']");
    }
  }

  @Test
  void childrenThatPointBackAtTheirParentAreCheckedOnce() throws Exception {
    assertThat(
            app.json(
                    "/family",
                    "{'number':0,'children':[" + "{'number':1},".repeat(20) + "{'number':0}]}")
                .problems())
        .containsExactly("greater_than body.number", "greater_than body.children.20.number");
  }
}
