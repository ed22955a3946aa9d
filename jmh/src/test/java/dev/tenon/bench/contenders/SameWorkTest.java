package dev.tenon.bench.contenders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.bench.graph.Connection;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every contender must build the graph that wiring by hand builds, with the same sharing. */
class SameWorkTest {
  private static final int PAST_TENONS_COMPILE = 300;

  /** Two results as text, with each object numbered when first seen. */
  private static String shape(Supplier<Object> work) {
    for (int i = 0; i < PAST_TENONS_COMPILE; i++) {
      assertThat(work.get()).isNotNull();
    }
    var seen = new IdentityHashMap<Object, Integer>();
    return describe(work.get(), seen) + describe(work.get(), seen);
  }

  private static String describe(Object object, IdentityHashMap<Object, Integer> seen) {
    if (object instanceof String || object instanceof Integer) {
      return object.toString();
    }
    boolean isNew = seen.putIfAbsent(object, seen.size()) == null;
    var text =
        new StringJoiner(
            ",", object.getClass().getSimpleName() + "#" + seen.get(object) + "(", ")");
    for (Field field : isNew ? object.getClass().getFields() : new Field[0]) {
      try {
        text.add(describe(field.get(object), seen));
      } catch (IllegalAccessException e) {
        throw new LinkageError(field.toString(), e);
      }
    }
    return text.toString();
  }

  /** A purchase, once its connection is known to be committed and closed. */
  private static Object finished(Object purchase) {
    var seen = new IdentityHashMap<Object, Integer>();
    describe(purchase, seen);
    assertThat(seen.keySet())
        .filteredOn(Connection.class::isInstance)
        .singleElement()
        .matches(connection -> ((Connection) connection).isCommittedAndClosed());
    return purchase;
  }

  private static List<String> shapes(Contender contender) {
    var shapes =
        new ArrayList<>(
            List.of(
                shape(contender::singleton),
                shape(contender::scoped),
                shape(contender::transients),
                shape(contender::request),
                shape(() -> finished(contender.purchase())),
                shape(contender::wideRequest)));
    IntStream.range(0, 50).forEach(i -> shapes.add(shape(() -> contender.root(i))));
    return shapes;
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Tenon.class,
        Dagger.class,
        DaggerFastInit.class,
        ActiveJ.class,
        ActiveJSpecialized.class,
        Avaje.class,
        Guice.class,
        Spring.class
      })
  void buildsWhatWiringByHandBuilds(Class<? extends Contender> type) throws Exception {
    Contender contender = type.getConstructor().newInstance();
    var logged = new ByteArrayOutputStream();
    var handler = new StreamHandler(logged, new SimpleFormatter());
    Logger.getLogger("").addHandler(handler);
    try {
      assertThat(shapes(contender)).isEqualTo(shapes(new Hand()));
    } finally {
      Logger.getLogger("").removeHandler(handler);
      handler.close();
    }
    assertThat(logged.size()).as("bytes logged, which the benchmark would time").isZero();
    if (contender instanceof LookupContender lookup) {
      assertThat(lookup.singletonByClass()).isSameAs(lookup.singleton());
      assertThat(lookup.scopedByClass()).isSameAs(lookup.scoped());
    }
  }

  @Test
  void theGraphsHaveTheirStatedSizes() {
    var hand = new Hand();
    // Each also holds the one singleton.
    Map.of(hand.transients(), 11, hand.request(), 6, hand.wideRequest(), 101)
        .forEach(
            (root, size) -> {
              var seen = new IdentityHashMap<Object, Integer>();
              describe(root, seen);
              assertThat(seen).hasSize(size);
            });
  }

  @Test
  void assistedCallsMakeTheSameProduct() {
    assertThat(
            Stream.<Supplier<Object>>of(
                    new Tenon()::assisted,
                    new Dagger()::assisted,
                    new DaggerFastInit()::assisted,
                    new Guice()::assisted)
                .map(SameWorkTest::shape))
        .containsOnly(shape(new Hand()::assisted))
        .allMatch(shape -> shape.contains("ada,950"));
  }

  @Test
  void tenonsVariantsDoTheSameWork() {
    var tenon = new Tenon();
    var variants = new TenonVariants();
    var confined = new TenonConfined();
    assertThat(Stream.<Supplier<Object>>of(tenon::transientsByClass).map(SameWorkTest::shape))
        .containsOnly(shape(new Hand()::transients));
    assertThat(
            Stream.<Supplier<Object>>of(tenon::requestByClass, variants::requestInCrowd)
                .map(SameWorkTest::shape))
        .containsOnly(shape(new Hand()::request));
    assertThat(
            Stream.<Supplier<Object>>of(
                    () -> finished(tenon.purchaseByClass()),
                    () -> finished(confined.purchase()),
                    () -> finished(confined.purchaseWrapped()),
                    () -> finished(tenon.purchaseInChild()))
                .map(SameWorkTest::shape))
        .containsOnly(shape(new Hand()::purchase));
  }
}
