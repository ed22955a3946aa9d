package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.inject.Inject;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Parameters and fields that something other than Tenon fills. */
class OtherExtensionsTest {
  static class Service {}

  static class Helper {}

  static class HelperResolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Helper.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return new Helper();
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @ExtendWith(HelperResolver.class)
  @interface Given {}

  @RegisterExtension
  static final TenonExtension APP =
      TenonExtension.of(Container.builder().addSingleton(Service.class));

  @Nested
  class ResolverOnAParameter {
    final Helper helper;

    ResolverOnAParameter(@Given Helper helper) {
      this.helper = helper;
    }

    @Test
    void itFillsTheConstructor() {
      assertThat(helper).isNotNull();
    }
  }

  @Nested
  class ResolverInAField {
    @RegisterExtension static final Extension RESOLVER = new HelperResolver();
    final Helper helper;

    ResolverInAField(Helper helper) {
      this.helper = helper;
    }

    @Test
    void itFillsTheConstructor() {
      assertThat(helper).isNotNull();
    }
  }

  @Nested
  @SuppressWarnings("UnnecessaryAssignment") // That is the case under test.
  class FieldsThatTheTestSets {
    @Inject Helper unregistered;

    @Inject Service injected;
    @Replace Service fake;
    final Helper own = new Helper();

    @BeforeEach
    void setUp() {
      fake = new Service();
      unregistered = own;
    }

    @Test
    void aLateReplacementIsInjectedAndAFieldThatIsSetIsLeftAlone() {
      assertThat(injected).isSameAs(fake);
      assertThat(unregistered).isSameAs(own);
    }
  }
}
