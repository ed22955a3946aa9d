package dev.tenon.guice.internal;

import com.google.inject.ConfigurationException;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.Provider;
import com.google.inject.TypeLiteral;
import com.google.inject.matcher.Matcher;
import com.google.inject.spi.InjectionListener;
import com.google.inject.spi.Message;
import com.google.inject.spi.TypeEncounter;
import com.google.inject.spi.TypeListener;
import com.google.inject.spi.TypeListenerBinding;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** Collects what the type listeners add to the injection of one type. */
@SuppressWarnings("unchecked") // Each binding was looked up by a key of that type.
final class Encounter<I> implements TypeEncounter<I> {
  private final TypeLiteral<I> type;
  private final BindingLinker linker;
  private final Set<MembersInjector<? super I>> injectors = new LinkedHashSet<>();
  private final Set<InjectionListener<? super I>> listeners = new LinkedHashSet<>();
  private final List<Message> errors = new ArrayList<>();
  private final List<Runnable> lookups = new ArrayList<>();

  Encounter(TypeLiteral<I> type, BindingLinker linker) {
    this.type = type;
    this.linker = linker;
  }

  void notifyListeners() {
    Set<TypeListener> heard = new HashSet<>();
    for (TypeListenerBinding each : linker.elements.typeListeners) {
      if (each.getTypeMatcher().matches(type) && heard.add(each.getListener())) {
        try {
          each.getListener().hear(type, this);
        } catch (RuntimeException failure) {
          errors.add(
              new Message(
                  "The TypeListener bound at "
                      + each.getSource()
                      + " failed for "
                      + type
                      + ": "
                      + failure,
                  failure));
        }
      }
    }
  }

  /** Links the lookups again each time, since an earlier linking may have been undone. */
  List<Step> steps() {
    if (!errors.isEmpty()) {
      throw new ConfigurationException(errors);
    }
    lookups.forEach(Runnable::run);
    List<Step> steps = new ArrayList<>();
    injectors.forEach(
        injector -> steps.add(Step.accepting(object -> injector.injectMembers((I) object))));
    listeners.forEach(
        listener -> steps.add(Step.accepting(object -> listener.afterInjection((I) object))));
    return steps;
  }

  private <T> Supplier<T> lookUpLater(Supplier<T> lookup) {
    AtomicReference<T> found = new AtomicReference<>();
    lookups.add(() -> found.set(lookup.get()));
    return () -> {
      T value = found.get();
      if (value == null) {
        throw new IllegalStateException("This cannot be used until the Injector has been created.");
      }
      return value;
    };
  }

  @Override
  public <T> Provider<T> getProvider(Key<T> key) {
    Supplier<ResolvedBinding> binding = lookUpLater(() -> linker.resolve(key));
    return () -> (T) binding.get().get();
  }

  @Override
  public <T> Provider<T> getProvider(Class<T> other) {
    return getProvider(Key.get(other));
  }

  @Override
  public <T> MembersInjector<T> getMembersInjector(TypeLiteral<T> other) {
    Supplier<MembersInjector<Object>> injector =
        lookUpLater(() -> linker.steps.membersInjector(other));
    return object -> injector.get().injectMembers(object);
  }

  @Override
  public <T> MembersInjector<T> getMembersInjector(Class<T> other) {
    return getMembersInjector(TypeLiteral.get(other));
  }

  @Override
  public void register(MembersInjector<? super I> injector) {
    injectors.add(injector);
  }

  @Override
  public void register(InjectionListener<? super I> listener) {
    listeners.add(listener);
  }

  @Override
  @SuppressWarnings("AnnotateFormatMethod") // Guice's interface decides that.
  public void addError(String message, Object... arguments) {
    errors.add(new Message(String.format(message, arguments)));
  }

  @Override
  public void addError(Throwable failure) {
    errors.add(new Message("An exception was caught and reported: " + failure, failure));
  }

  @Override
  public void addError(Message message) {
    errors.add(message);
  }

  @Override
  public void bindInterceptor(
      Matcher<? super Method> methods,
      org.aopalliance.intercept.MethodInterceptor... interceptors) {
    throw new UnsupportedOperationException("Tenon does not support method interceptors.");
  }
}
