package dev.tenon.guice.internal;

import com.google.inject.CreationException;
import com.google.inject.Stage;
import com.google.inject.spi.Element;
import com.google.inject.spi.InjectionRequest;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.MembersInjectorLookup;
import com.google.inject.spi.Message;
import com.google.inject.spi.ProviderLookup;
import com.google.inject.spi.StaticInjectionRequest;
import dev.tenon.Lifetime;
import java.util.ArrayList;
import java.util.List;

/**
 * Links the modules' lookups and requests for injection, and does what Guice does before it returns
 * an injector.
 */
final class Startup {
  private final BindingLinker linker;
  private final List<ResolvedBinding> statics = new ArrayList<>();

  Startup(BindingLinker linker) {
    this.linker = linker;
    for (Element request : linker.elements.requests) {
      linker.collectErrors(request.getSource(), () -> link(request));
    }
    for (PendingInjection injection : linker.pending) {
      linker.collectErrors(
          injection.members.source, () -> StepFactory.withoutHostInputs(injection.members.steps));
    }
  }

  @SuppressWarnings("unchecked") // Each is given what was looked up by its own key or type.
  private void link(Element request) {
    ResolvedBinding owner =
        new ResolvedBinding(
            com.google.inject.Key.get(Object.class), request.getSource(), linker.interpreter);
    if (request instanceof ProviderLookup<?> lookup) {
      ((ProviderLookup<Object>) lookup).initializeDelegate(linker.resolve(lookup.getKey()));
    } else if (request instanceof MembersInjectorLookup<?> lookup) {
      ((MembersInjectorLookup<Object>) lookup)
          .initializeDelegate(linker.steps.membersInjector(lookup.getType()));
    } else if (request instanceof InjectionRequest<?> injection) {
      var unused = linker.pendingInjection(injection.getInstance(), injection.getType(), owner);
    } else {
      owner.steps =
          StepFactory.withoutHostInputs(
              linker.steps.staticMembers((StaticInjectionRequest) request));
      statics.add(owner);
    }
  }

  /**
   * Injects static members, then instances, and then creates the eager singletons among these
   * bindings.
   */
  void run(Stage stage, List<ResolvedBinding> bindings) {
    List<Message> errors = new ArrayList<>();
    for (ResolvedBinding members : statics) {
      attempt(members, () -> linker.interpreter.inject(members, null), errors);
    }
    for (PendingInjection injection : linker.pending) {
      attempt(injection.members, injection::run, errors);
    }
    for (ResolvedBinding binding : errors.isEmpty() ? bindings : List.<ResolvedBinding>of()) {
      if (isEager(binding, stage)) {
        attempt(binding, () -> binding.find(null), errors);
      }
    }
    if (!errors.isEmpty()) {
      throw new CreationException(errors);
    }
  }

  private static boolean isEager(ResolvedBinding binding, Stage stage) {
    return binding.scoping.eager()
        || (stage == Stage.PRODUCTION && binding.scoping.lifetime() == Lifetime.SINGLETON)
        || (binding.element instanceof LinkedKeyBinding<?>
            && binding.link != null
            && isEager(binding.link, stage));
  }

  private static void attempt(ResolvedBinding binding, Runnable work, List<Message> errors) {
    try {
      work.run();
    } catch (RuntimeException | Error failure) {
      errors.addAll(ProvisionErrors.wrap(failure, binding).getErrorMessages());
    }
  }
}
