package dev.tenon.endpoints.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;

/** Runs the Reactive Streams TCK, which is written for TestNG, on the writer of streams. */
class SubscriberTckTest {
  static final class Verification extends FlowSubscriberBlackboxVerification<Object> {
    Verification() {
      super(new TestEnvironment(2_000, 50));
    }

    @Override
    public Flow.Subscriber<Object> createFlowSubscriber() {
      Duration minute = Duration.ofMinutes(1);
      return new NonBlockingStreamWriter(
          new ConnectionRegistry(new ConnectionLimits(minute, minute, minute, 1)),
          new StreamFormat(true, item -> new byte[1]));
    }

    @Override
    public Object createElement(int element) {
      return element;
    }
  }

  @TestFactory
  Stream<DynamicTest> requiredRules() {
    List<Method> rules =
        Arrays.stream(Verification.class.getMethods())
            .filter(method -> method.getName().startsWith("required_"))
            .toList();
    assertThat(rules).hasSizeGreaterThan(8);

    return rules.stream()
        .map(
            rule ->
                DynamicTest.dynamicTest(
                    rule.getName(),
                    () -> {
                      Verification tck = new Verification();
                      tck.startPublisherExecutorService();
                      try {
                        tck.setUp();
                        rule.invoke(tck);
                      } finally {
                        tck.shutdownPublisherExecutorService();
                      }
                    }));
  }
}
