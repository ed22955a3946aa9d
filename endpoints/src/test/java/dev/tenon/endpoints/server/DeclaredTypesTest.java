package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.tenon.Key;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.SocketRoute;
import java.nio.CharBuffer;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Nothing is sent beyond the type that was declared. */
class DeclaredTypesTest {
  static class Person {
    public String name = "ada";
  }

  static class Stored extends Person {
    public String passwordHash = "SECRET";
  }

  interface Titled {
    String getTitle();
  }

  record Book(String secret) implements Titled {
    @Override
    public String getTitle() {
      return "t";
    }
  }

  interface Marker {}

  record Marked(int n, Person by) implements Marker {}

  sealed interface Outcome {}

  record Won(int points) implements Outcome {}

  static class Tracked extends Samples.Cat {
    public String chip = "SECRET";
  }

  record Deep(
      Person one,
      List<Person> list,
      Map<String, Person[]> map,
      Optional<Person> optional,
      Samples.Paged<? extends Person> paged,
      Omittable<Person> omittable,
      Titled titled,
      @JsonUnwrapped Person flat) {}

  record Kept(
      Object object,
      Marker marker,
      Outcome outcome,
      CharSequence text,
      Number number,
      List<?> list,
      Samples.Pet pet) {}

  static final class Chipped extends Samples.Dog {
    public String chip = "SECRET";
  }

  record Unusual(
      Iterable<Person> iterable,
      Iterator<Person> iterator,
      Map.Entry<String, Person> entry,
      Stream<Person> stream,
      AtomicReference<Person> reference,
      Enum<?> constant,
      Date date) {}

  record Kennel(
      List<Samples.Pet> list,
      Map<String, Samples.Pet> map,
      Optional<Samples.Pet> optional,
      Iterable<Samples.Pet> iterable) {}

  record Wrapped(@JsonValue Person person) {}

  static final class People extends ArrayList<Person> {
    private static final long serialVersionUID = 1L;
  }

  static final class Computed {
    public final Wrapped wrapped;
    public final People people = new People();
    public final List<List<Person>> nested;

    Computed(Person person) {
      wrapped = new Wrapped(person);
      people.add(person);
      nested = List.of(List.of(person));
    }

    @JsonAnyGetter
    Map<String, Person> others() {
      return Map.of("other", wrapped.person);
    }
  }

  private static final Key<List<Person>> PEOPLE = new Key<>() {};

  record Routes() {
    @Get("/unusual")
    Unusual unusual() {
      Person stored = new Stored();
      return new Unusual(
          List.of(stored),
          List.of(stored).iterator(),
          Map.entry("k", stored),
          Stream.of(stored),
          new AtomicReference<>(stored),
          Samples.Named.AB,
          new Timestamp(0));
    }

    @Get("/pet")
    Samples.Pet pet() {
      return new Tracked();
    }

    @Get("/pets")
    List<Samples.Pet> pets() {
      return List.of(new Tracked(), new Chipped());
    }

    @Get("/kennel")
    Kennel kennel() {
      Samples.Pet pet = new Tracked();
      return new Kennel(List.of(pet), Map.of("k", pet), Optional.of(pet), List.of(pet));
    }

    @Get("/root")
    Person root() {
      return new Stored();
    }

    @Get("/list")
    CompletionStage<List<Person>> list() {
      return CompletableFuture.completedStage(List.of(new Stored()));
    }

    @Get("/lines")
    Stream<Person> lines() {
      return Stream.of(new Stored());
    }

    @Get("/deep")
    Deep deep() {
      Stored stored = new Stored();
      return new Deep(
          stored,
          List.of(stored),
          Map.of("k", new Person[] {stored}),
          Optional.of(stored),
          new Samples.Paged<>(List.of(stored)),
          Omittable.of(stored),
          new Book("SECRET"),
          stored);
    }

    @Get("/kept")
    Kept kept() {
      return new Kept(
          Map.of("k", new Won(1)),
          new Marked(2, new Stored()),
          new Won(3),
          CharBuffer.wrap("s"),
          4L,
          List.of(new Won(5)),
          new Tracked());
    }

    @Get("/marker")
    Marker marker() {
      return new Marked(1, new Person());
    }

    @Get("/computed")
    Computed computed() {
      return new Computed(new Stored());
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(
          new Event(new Stored(), "one", "1").as(Person.class),
          new Event(List.of(new Stored())).as(PEOPLE),
          new Event("text").as(CharSequence.class),
          new Event(new Won(1)));
    }

    @Get("/backlog")
    List<Event> backlog() {
      return List.of(new Event(new Stored(), "one", null).as(Person.class), new Event(new Won(1)));
    }

    @Get("/error")
    @SuppressWarnings("DoNotCallSuggester") // A route calls it.
    void error() {
      throw new IllegalStateException();
    }

    @SocketRoute("/socket")
    Optional<Person> socket(SocketConnection socket) {
      socket.send(new Stored(), Person.class);
      socket.send(List.of(new Stored()), PEOPLE);
      socket.send(new Won(1));
      return Optional.of(new Stored());
    }
  }

  @ParameterizedTest
  @EnumSource(App.Kind.class)
  void aResultIsWrittenAsItsDeclaredType(App.Kind kind) throws Exception {
    try (App app = App.start(kind, App.with(new Endpoints().controller(Routes.class)));
        Warnings warnings = new Warnings()) {
      assertThat(app.get("/root")).hasToString("200 {'name':'ada'}");
      assertThat(app.get("/list")).hasToString("200 [{'name':'ada'}]");
      assertThat(app.get("/lines")).hasToString("200 {'name':'ada'}\n");
      assertThat(app.get("/deep"))
          .hasToString(
              "200 {'one':P,'list':[P],'map':{'k':[P]},'optional':P,'paged':{'items':[P]},'omittable':P,'titled':{'title':'t'},'name':'ada'}"
                  .replace("P", "{'name':'ada'}"));
      assertThat(app.get("/kept"))
          .hasToString(
              "200 {'object':{'k':{'points':1}},'marker':{'n':2,'by':{'name':'ada'}},'outcome':{'points':3},'text':'s','number':4,'list':[{'points':5}],'pet':{'type':'cat','lives':0,'name':null}}");
      assertThat(app.get("/unusual"))
          .hasToString(
              "200 {'iterable':[P],'iterator':[P],'entry':{'k':P},'stream':[P],'reference':P,'constant':'a-b','date':'1970-01-01T00:00:00.000Z'}"
                  .replace("P", "{'name':'ada'}"));
      String cat = "{'type':'cat','lives':0,'name':null}";
      assertThat(app.get("/pet")).hasToString("200 " + cat);
      assertThat(app.get("/pets"))
          .hasToString("200 [" + cat + ",{'type':'dog','name':null,'tricks':0}]");
      assertThat(app.get("/kennel"))
          .hasToString(
              "200 {'list':[C],'map':{'k':C},'optional':C,'iterable':[C]}".replace("C", cat));
      assertThat(app.get("/marker")).hasToString("200 {'n':1,'by':{'name':'ada'}}");
      assertThat(warnings.messages).isEmpty();
    }
  }

  @Test
  void theDeclaredTypeHoldsBehindJacksonsAnnotations() throws Exception {
    try (App app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)))) {
      assertThat(app.get("/computed"))
          .hasToString(
              "200 {'nested':[[P]],'people':[P],'wrapped':P,'other':P}"
                  .replace("P", "{'name':'ada'}"));
    }
  }

  @ParameterizedTest
  @EnumSource(App.Kind.class)
  void eventsSocketMessagesAndErrorBodiesAreWrittenAsDeclared(App.Kind kind) throws Exception {
    Endpoints endpoints =
        new Endpoints()
            .controller(Routes.class)
            .onError(
                IllegalStateException.class,
                Person.class,
                (error, response) -> {
                  response.status(409);
                  return new Stored();
                });
    try (App app = App.start(kind, App.with(endpoints));
        var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(app.get("/error")).hasToString("409 {'name':'ada'}");
      assertThat(app.get("/events"))
          .hasToString(
              "200 event: one\nid: 1\ndata: {'name':'ada'}\n\ndata: [{'name':'ada'}]\n\ndata: text\n\ndata: {'points':1}\n\n");
      assertThat(app.get("/backlog"))
          .hasToString(
              "200 [{'data':{'name':'ada'},'name':'one','id':null},{'data':{'points':1},'name':null,'id':null}]");
      assertThat(List.of(client.ask("go"), client.next(), client.next(), client.next()))
          .containsExactly("{'name':'ada'}", "[{'name':'ada'}]", "{'points':1}", "{'name':'ada'}");
    }
  }

  @Test
  void anEventRefusesATypeThatItsDataLacks() {
    assertThatIllegalArgumentException().isThrownBy(() -> new Event(new Won(1)).as(Person.class));
  }
}
