package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Get;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/** A value shows no more than its own class would, and no more than its declared type. */
class SubclassHidingTest extends OnEachServer {
  static final class Mask extends ValueSerializer<String> {
    @Override
    public void serialize(String value, JsonGenerator out, SerializationContext context) {
      out.writeString("****");
    }
  }

  static class Card {
    public String owner = "ada";

    public String getNumber() {
      return "4111";
    }
  }

  static class Masked extends Card {
    public String pin = "secret";

    @Override
    @JsonProperty("masked")
    @JsonSerialize(using = Mask.class)
    public String getNumber() {
      return "4111";
    }
  }

  @JsonIncludeProperties("owner")
  static final class OwnerOnly extends Card {}

  static final class Text extends Card {
    @JsonValue
    String shown() {
      return "a card";
    }
  }

  static final class Whole extends Card {
    @JsonValue
    Map<String, String> shown() {
      return Map.of("pin", "secret");
    }
  }

  static final class Stored extends Card {
    public String pin = "secret";
  }

  interface Wallet {
    Card getFirst();

    List<? extends Card> getOthers();
  }

  static final class StoredWallet implements Wallet {
    @Override
    @JsonIgnoreProperties("number")
    public Stored getFirst() {
      return new Stored();
    }

    @Override
    public List<Stored> getOthers() {
      return List.of(new Stored());
    }
  }

  record Places(@JsonUnwrapped(prefix = "x") Card flat, @JsonIgnoreProperties("owner") Card less) {}

  record Routes() {
    @Get("/cards")
    List<Card> cards() {
      return List.of(new Masked(), new OwnerOnly(), new Text());
    }

    @Get("/places")
    Places places() {
      return new Places(new Masked(), new Masked());
    }

    @Get("/whole")
    Card whole() {
      return new Whole();
    }

    @Get("/wallet")
    Wallet wallet() {
      return new StoredWallet();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class));
  }

  @Test
  void whatASubclassMasksOrLeavesOutStaysSo() throws Exception {
    assertThat(app.get("/cards"))
        .hasToString("200 [{'number':'****','owner':'ada'},{'owner':'ada'},'a card']");
    assertThat(app.get("/places"))
        .hasToString("200 {'xnumber':'****','xowner':'ada','less':{'number':'****'}}");
  }

  @Test
  void aSubclassThatWritesItsOwnObjectFails() throws Exception {
    App.Reply reply = app.get("/whole");
    assertThat(reply.status()).isEqualTo(500);
    assertThat(reply.body()).doesNotContain("secret", "4111");
  }

  @Test
  void anOverrideThatReturnsASubclassShowsTheDeclaredType() throws Exception {
    assertThat(app.get("/wallet"))
        .hasToString("200 {'first':{'owner':'ada'},'others':[{'number':'4111','owner':'ada'}]}");
  }
}
