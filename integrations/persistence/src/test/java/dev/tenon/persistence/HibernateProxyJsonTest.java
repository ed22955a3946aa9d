package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tenon.Container;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.testing.TestClient;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceConfiguration;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.hibernate.jpa.HibernatePersistenceProvider;
import org.hibernate.proxy.HibernateProxy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lazy proxy in a result is written as its entity. */
class HibernateProxyJsonTest {
  private static EntityManagerFactory factory;
  private static TenonServer server;

  /** It has a field without a getter, which a proxy leaves empty. */
  @Entity(name = "Author")
  public static class Author implements Serializable {
    private static final long serialVersionUID = 1L;

    @Id public long id = 1;
    private String name;

    public String getName() {
      return name;
    }

    public String city;
  }

  @Entity(name = "Book")
  public static class Book {
    @Id long id = 1;

    @ManyToOne(fetch = FetchType.LAZY)
    public Author author;
  }

  @Entity(name = "Pet")
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Cat.class, name = "cat"))
  public static class Pet {
    @Id long id = 1;
  }

  @Entity(name = "Cat")
  public static class Cat extends Pet {
    public int lives;
  }

  record Holder(Object any, Serializable marker) {}

  record Routes(EntityManager entities) {
    private <T> T proxy(Class<T> type) {
      T proxy = entities.getReference(type, 1L);
      assertThat(proxy).isInstanceOf(HibernateProxy.class);
      return proxy;
    }

    @Get("/declared")
    Author declared() {
      return proxy(Author.class);
    }

    @Get("/property")
    Book property() {
      return entities.find(Book.class, 1L);
    }

    @Get("/object")
    Object object() {
      return proxy(Author.class);
    }

    @Get("/map")
    Map<String, Object> map() {
      return Map.of("k", List.of(proxy(Author.class)));
    }

    @Get("/holder")
    Holder holder() {
      return new Holder(proxy(Author.class), proxy(Author.class));
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(1).map(id -> new Event(proxy(Author.class)));
    }

    @Get("/pet")
    Pet pet() {
      return proxy(Pet.class);
    }

    @Get("/any-pet")
    Object anyPet() {
      return proxy(Pet.class);
    }

    @Get("/any-pets")
    List<Object> anyPets() {
      return List.of(proxy(Pet.class));
    }
  }

  @BeforeAll
  static void start() {
    var database = new JdbcDataSource();
    database.setURL("jdbc:h2:mem:proxies;DB_CLOSE_DELAY=-1");
    factory =
        new HibernatePersistenceProvider()
            .createEntityManagerFactory(
                new PersistenceConfiguration("proxies")
                    .managedClass(Author.class)
                    .managedClass(Book.class)
                    .managedClass(Pet.class)
                    .managedClass(Cat.class)
                    .property("jakarta.persistence.nonJtaDataSource", database)
                    .property(
                        PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, "drop-and-create"));
    factory.runInTransaction(
        entities -> {
          var book = new Book();
          book.author = new Author();
          book.author.name = "Ada";
          book.author.city = "London";
          var cat = new Cat();
          cat.lives = 9;
          List.of(book.author, book, cat).forEach(entities::persist);
        });
    server =
        TenonServer.of(
                Container.builder()
                    .addInstance(DataSource.class, database)
                    .addInstance(EntityManagerFactory.class, factory)
                    .install(new JpaModule())
                    .install(new Endpoints().controller(Routes.class)))
            .port(0)
            .start();
  }

  @AfterAll
  static void stop() {
    server.close();
    factory.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /declared | AUTHOR
      /property | {'author':AUTHOR}
      /object   | AUTHOR
      /map      | {'k':[AUTHOR]}
      /holder   | {'any':AUTHOR,'marker':AUTHOR}
      /events   | data: AUTHOR
      /pet      | CAT
      /any-pet  | CAT
      /any-pets | [CAT]
      """)
  void aProxyShowsItsEntitysDataAndNothingOfItsOwn(String path, String expected) {
    assertThat(TestClient.of(server.uri()).get(path).expect(200).text().strip().replace('"', '\''))
        .isEqualTo(
            expected
                .replace("AUTHOR", "{'city':'London','id':1,'name':'Ada'}")
                .replace("CAT", "{'kind':'cat','lives':9}"));
  }
}
