package dev.tenon.internal.link;

import dev.tenon.Fresh;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a qualifier or the like that stands on a field, while the value comes through a parameter
 * without it. Lombok's constructors and setters leave it there, as does a record's constructor that
 * is written out.
 */
final class UnusedFieldAnnotations {
  /** A field, or a record's component. */
  private record Place(Class<?> owner, String name, Class<?> type) {}

  private final Map<Place, Set<Annotation>> fields = new LinkedHashMap<>();
  private final Class<?> type;
  private final ServiceNode node;
  private final Set<Class<? extends Annotation>> supplied;
  private final ForeignAnnotations foreign;
  private final ErrorCollector errors;

  UnusedFieldAnnotations(
      Class<?> type,
      ServiceNode node,
      Set<Class<? extends Annotation>> supplied,
      ForeignAnnotations foreign,
      ErrorCollector errors) {
    this.type = type;
    this.node = node;
    this.supplied = supplied;
    this.foreign = foreign;
    this.errors = errors;
  }

  /** Notes a field that is not injected, or a record's accessor. */
  void add(Member member, Annotation[] annotations) {
    Class<?> held =
        member instanceof Field field ? field.getType() : ((Method) member).getReturnType();
    Set<Annotation> own = new LinkedHashSet<>(List.of(annotations));
    Set<Annotation> earlier =
        fields.putIfAbsent(new Place(member.getDeclaringClass(), member.getName(), held), own);
    if (earlier != null) {
      earlier.addAll(own);
    }
  }

  /** The constructor is null for an object that the caller created. */
  void refuseMisplaced(@Nullable Constructor<?> constructor, List<InjectedMember> injected) {
    List<Executable> calls = new ArrayList<>();
    List<Annotation> used = new ArrayList<>();
    if (constructor != null) {
      calls.add(KotlinClasses.annotated(constructor));
    }
    for (InjectedMember each : injected) {
      if (each.member() instanceof Method setter) {
        calls.add(setter);
        used.addAll(List.of(each.annotations()));
      }
    }
    Set<Class<?>> passed = new HashSet<>();
    for (Executable call : calls) {
      passed.addAll(List.of(call.getParameterTypes()));
      for (Annotation[] ofParameter : call.getParameterAnnotations()) {
        used.addAll(List.of(ofParameter));
      }
    }
    for (Map.Entry<Place, Set<Annotation>> field : fields.entrySet()) {
      // A subclass or the caller may fill a field with a value of its own.
      Place place = field.getKey();
      if ((constructor != null && place.owner == type) || passed.contains(place.type)) {
        check(place, field.getValue(), used);
      }
    }
  }

  private void check(Place field, Set<Annotation> annotations, List<Annotation> used) {
    boolean isValue = false;
    for (Annotation annotation : annotations) {
      isValue |= supplied.contains(annotation.annotationType());
    }
    for (Annotation annotation : annotations) {
      if (decidesValue(annotation, isValue)
          && !used.remove(annotation)
          && !foreign.isAllowed(annotation, type)) {
        String name = annotation.annotationType().getName();
        errors.add(
            node,
            "@"
                + name
                + " on the field "
                + Types.name(field.owner)
                + "."
                + field.name
                + " has no effect, as the field is not injected.",
            "Put it on the parameter that fills the field"
                + (type.isRecord()
                    ? "."
                    : ", or mark the field @Inject.\nWith Lombok, add \"lombok.copyableAnnotations += "
                        + name
                        + "\" to lombok.config.")
                + ForeignAnnotations.howToAllow(annotation));
      }
    }
  }

  /** Beside a supplied value, so do its constraints and the other annotations of Tenon's. */
  private boolean decidesValue(Annotation annotation, boolean besideSupplied) {
    KnownAnnotation meaning = KnownAnnotation.of(annotation);
    return KnownAnnotation.isQualifier(annotation)
        || meaning == KnownAnnotation.NEEDS_SUPPLIER
        || meaning == KnownAnnotation.ASSISTED
        || annotation instanceof Fresh
        || supplied.contains(annotation.annotationType())
        || (besideSupplied
            && (KnownAnnotation.isConstraint(annotation)
                || annotation.annotationType().getName().startsWith("dev.tenon.")));
  }
}
