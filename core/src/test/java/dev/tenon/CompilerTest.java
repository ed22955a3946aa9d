package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Internals.Tier;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompilerTest {
  /** The compiled classes that are on the stack, innermost first. */
  static List<Class<?>> compiledCallers() {
    return StackWalker.getInstance(
            Set.of(
                StackWalker.Option.SHOW_HIDDEN_FRAMES, StackWalker.Option.RETAIN_CLASS_REFERENCE))
        .walk(
            frames ->
                frames
                    .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .filter(type -> type.getName().contains("$$CompiledPlan"))
                    .toList());
  }

  static class Witness {
    final List<Class<?>> callers = compiledCallers();
  }

  private static Key<Witness> root(int i) {
    return Key.named(Witness.class, "root" + i);
  }

  private static Container roots(int count) {
    ContainerBuilder builder = Container.builder().addScoped(Witness.class);
    for (int i = 0; i < count; i++) {
      builder.addScoped(root(i), Factory.of(Witness.class, shared -> shared));
    }
    return builder.build();
  }

  @Test
  void everyEntryPointCallsTheOneClassOfASharedService() {
    Container container = roots(5);
    Set<Class<?>> ofShared = new HashSet<>();
    Set<Class<?>> ofRoots = new HashSet<>();
    for (int round = 0; round < Sources.HOT; round++) {
      for (int i = 0; i < 5; i++) {
        List<Class<?>> callers = container.openScope().get(root(i)).callers;
        callers.stream().limit(1).forEach(ofShared::add);
        callers.stream().skip(1).forEach(ofRoots::add);
      }
    }
    assertThat(ofShared).hasSize(1);
    assertThat(ofRoots).hasSize(5).doesNotContainAnyElementsOf(ofShared);
  }

  @Test
  void withManyPlansInUseAPlanMustBeHotterAndStillGetsThere() {
    Container container = roots(30);
    Scope first = container.openScope();
    IntStream.range(0, 30).forEach(i -> first.get(root(i)));
    int interpreted = 0;
    while (container.openScope().get(Witness.class).callers.isEmpty()) {
      interpreted++;
    }
    assertThat(interpreted).isBetween(30_000, 34_000);
  }

  static class Flags {
    boolean locked;
  }

  static class Lock {
    Lock(Flags flags) {
      flags.locked = true;
    }
  }

  static class View {
    final String text;

    View(Flags flags) {
      text = flags.locked ? "locked" : "open";
    }
  }

  record Page(Lock lock, View view) {}

  @Test
  void aConstructorSeesWhatAnEarlierOneStoredInEveryRequest() {
    Container container =
        Container.builder()
            .addScoped(Flags.class)
            .addScoped(Lock.class)
            .addScoped(View.class)
            .addScoped(Page.class)
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThat(container.openScope().get(Page.class).view().text).isEqualTo("locked");
    }
  }

  @Test
  void aPlanTooLargeForOneMethodStaysInterpreted(@TempDir Path folder) throws Exception {
    String fields =
        IntStream.range(0, 2_000)
            .mapToObj(i -> "@Inject Object f" + i + ";")
            .collect(Collectors.joining());
    try (var loader =
        Sources.load(
            folder,
            "class Huge { "
                + fields
                + " public String toString() { return \"\" + (f0 != f1999 && f1999 != null); } } record User(Huge huge) {}")) {
      Class<?> user = loader.loadClass("User");
      Container container =
          Tier.COMPILED.builder().add(Object.class).add(loader.loadClass("Huge")).add(user).build();
      assertThat(List.of(container.get(user), container.get(user)))
          .hasToString("[User[huge=true], User[huge=true]]");
    }
  }

  @Test
  void aHotPlanRunsAsAHiddenClass() {
    Container container = Container.builder().addTransient(Witness.class).build();
    assertThat(container.get(Witness.class).callers).isEmpty();
    for (int i = 0; i < Sources.HOT; i++) {
      container.get(Witness.class);
    }
    assertThat(container.get(Witness.class).callers).isNotEmpty();
  }
}
