package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodyTest extends OnEachServer {
  record Line(@JsonProperty("item_name") @NotBlank String name, @Min(1) int count) {}

  record Order(
      String title, List<@Valid Line> lines, Optional<LocalDate> due, @Nullable Boolean rush) {}

  record Numbers(
      Optional<Byte> b, Optional<Double> d, Optional<Long> l, Optional<ValuesTest.Colour> c) {}

  record Arrays(Optional<double[]> d, Optional<byte[]> b, Optional<Map<Byte, String>> m, float f) {}

  record Picky(int n) {
    Picky {
      if (n < 0) {
        throw new IllegalArgumentException("SECRET " + n);
      }
    }
  }

  record Orders() {
    @Post("/order")
    Order order(@Body Order order) {
      return order;
    }

    @Post("/lines")
    int lines(@Body @Size(max = 2) List<Line> lines) {
      return lines.size();
    }

    @Post("/numbers")
    Numbers numbers(@Body Numbers numbers) {
      return numbers;
    }

    @Post("/arrays")
    Arrays arrays(@Body Arrays arrays) {
      return arrays;
    }

    @Post("/double")
    double number(@Body Double number) {
      return number;
    }

    @Post("/nested")
    void nested(@Body List<List<Line>> lines) {}

    @Post("/picky")
    Picky picky(@Body Picky picky) {
      return picky;
    }

    @Post("/any")
    boolean any(@Body Optional<Object> body) {
      return body.isPresent();
    }

    @Post("/raw")
    String raw(@Body String text, @Body byte[] bytes) {
      return text + bytes.length;
    }
  }

  private static final String ORDER =
      "{'title':'Zoë','lines':[{'item_name':'a','count':1}],'due':'2026-01-31','rush':null}";

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Orders.class).maxBodyBytes(4_096));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      UTF-8      | false | application/json
      UTF-8      | true  | Application/JSON; charset=utf-8
      UTF-16LE   | true  | application/json
      UTF-16BE   | true  | application/json; charset=utf-8
      UTF-16LE   | false | application/json
      UTF-32BE   | false | application/json
      UTF-32LE   | true  | application/json
      ISO-8859-1 | false | application/merge-patch+json; CHARSET="iso-8859-1"
      """)
  void readsJsonAsPeopleSendIt(String charset, boolean mark, String type) throws Exception {
    assertThat(
            app.post(
                "/order",
                type,
                ((mark ? "\uFEFF" : "") + ORDER.replace('\'', '"')).getBytes(charset)))
        .hasToString("200 " + ORDER);
  }

  @Test
  void namesWhatItCannotRead() throws Exception {
    byte[] latin = ORDER.replace('\'', '"').getBytes(ISO_8859_1);
    assertThat(app.post("/order", "application/json", latin).toString())
        .startsWith("400")
        .contains("not valid UTF-8");
    assertThat(app.post("/order", "application/json; charset=klingon", latin).toString())
        .startsWith("415")
        .contains("charset");
    assertThat(app.post("/order", "text/plain", latin).toString())
        .startsWith("415")
        .contains("application/json");
    assertThat(app.json("/order", ORDER, "Content-Encoding", "gzip").status()).isEqualTo(415);
    assertThat(app.json("/any", "[".repeat(65) + "]".repeat(65)).toString())
        .startsWith("422")
        .contains("nested more than 64");
    assertThat(app.json("/any", "[".repeat(64) + "]".repeat(64))).hasToString("200 true");
    assertThat(app.json("/any", "")).hasToString("200 false");
    assertThat(app.json("/arrays", "{'d':[1.5],'b':'AQ==','m':{'-1':''},'f':2}"))
        .hasToString("200 {'d':[1.5],'b':'AQ==','m':{'-1':''},'f':2.0}");
    assertThat(app.post("/raw", "text/plain; charset=iso-8859-1", "é".getBytes(ISO_8859_1)))
        .hasToString("200 é1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /order   | ""                                | missing body
      /order   | null                              | missing body
      /order   | {'title':SECRET}                  | json_invalid body
      /order   | {'title':'a','lines':[]} SECRET   | json_invalid body
      /order   | {'title':'a','title':'SECRET','lines':[]} | json_invalid body
      /order   | ['SECRET']                        | dict_type body
      /order   | {}                                | missing body.title, missing body.lines
      /order   | {'title':5,'lines':'SECRET','due':20260131,'rush':2} | string_type body.title, list_type body.lines, value_error body.due, bool_parsing body.rush
      /order   | {'lines':[{'item_name':'a','count':1.5},{'item_name':'a'},null]} | missing body.title, int_parsing body.lines.0.count, missing body.lines.1.count, missing body.lines.2
      /order   | {'lines':[{'item_name':' ','count':0}]} | missing body.title, greater_than_equal body.lines.0.count, not_blank body.lines.0.item_name
      /lines   | [{'item_name':'a','count':2147483648}] | int_parsing body.0.count
      /lines   | [{'item_name':'a','count':1},{'item_name':'a','count':1},{'item_name':'','count':1}] | size body, not_blank body.2.item_name
      /numbers | {'b':200,'d':1e999,'l':9223372036854775808,'c':0} | int_parsing body.b, float_parsing body.d, int_parsing body.l, enum body.c
      /numbers | {'d':1e9999999999}                | json_invalid body
      /arrays  | {'f':1,'d':[1e999]}               | float_parsing body.d.0
      /arrays  | {'f':1,'b':[200]}                 | value_error body.b
      /arrays  | {'f':1,'m':{'200':''}}            | dict_type body.m
      /arrays  | {'f':''}                          | float_parsing body.f
      /double  | 1e99999999999                     | json_invalid body
      /nested  | [[{'item_name':'a','count':0}]]   | greater_than_equal body.0.0.count
      /picky   | {'n':-1}                          | value_error body
      """)
  void listsEveryProblemAndEchoesNothing(String path, String body, String problems)
      throws Exception {
    App.Reply reply = app.json(path, body);
    assertThat(String.join(", ", reply.problems())).isEqualTo(problems);
    assertThat(reply.body()).doesNotContain("SECRET");
  }

  @Test
  void aBodyPastTheLimitIsRefusedBeforeItsEnd() throws Exception {
    assertThat(app.json("/any", "1" + " ".repeat(4_095))).hasToString("200 true");
    assertThat(app.raw("POST /any", "Content-Length: 4097\r\n\r\n"))
        .startsWith("HTTP/1.1 413")
        .contains("4096 bytes");
    assertThat(
            app.raw(
                "POST /any",
                "Transfer-Encoding: chunked\r\n\r\n1400\r\n" + " ".repeat(0x1400) + "\r\n"))
        .startsWith("HTTP/1.1 413");
  }
}
