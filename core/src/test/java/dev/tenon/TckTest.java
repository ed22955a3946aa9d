package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import java.util.Collections;
import junit.framework.TestResult;
import org.atinject.tck.Tck;
import org.atinject.tck.auto.Car;
import org.atinject.tck.auto.Convertible;
import org.atinject.tck.auto.Drivers;
import org.atinject.tck.auto.DriversSeat;
import org.atinject.tck.auto.Engine;
import org.atinject.tck.auto.FuelTank;
import org.atinject.tck.auto.Seat;
import org.atinject.tck.auto.Seatbelt;
import org.atinject.tck.auto.Tire;
import org.atinject.tck.auto.V8Engine;
import org.atinject.tck.auto.accessories.Cupholder;
import org.atinject.tck.auto.accessories.SpareTire;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TckTest {
  @ParameterizedTest
  @ValueSource(ints = {1, Sources.HOT})
  void passesTheJakartaInjectTck(int resolves) {
    Container container =
        Container.builder()
            // The kit has static members even where it is told not to test their injection.
            .allowAnnotation(Inject.class)
            .addTransient(Car.class, Convertible.class)
            .addTransient(Key.of(Seat.class, Drivers.class), DriversSeat.class)
            .addTransient(Engine.class, V8Engine.class)
            .addTransient(Key.named(Tire.class, "spare"), SpareTire.class)
            .add(Seat.class)
            .add(Tire.class)
            .add(SpareTire.class)
            .add(Cupholder.class)
            .add(FuelTank.class)
            .add(Seatbelt.class)
            .build();
    for (int i = 1; i < resolves; i++) {
      container.get(Car.class);
    }
    var result = new TestResult();
    Tck.testsFor(container.get(Car.class), false, true).run(result);
    assertThat(Collections.list(result.failures())).isEmpty();
    assertThat(Collections.list(result.errors())).isEmpty();
    assertThat(result.runCount()).isEqualTo(50);
  }
}
