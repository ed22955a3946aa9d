package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonCreator;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.util.ClassUtil;

/**
 * Keeps the initial values of a class's fields where Jackson calls a constructor that overwrites
 * them all, as Lombok's all-arguments one does. They are taken from an object that the no-argument
 * constructor creates. The longer constructor still runs, since it may check its arguments.
 *
 * @param fields by the index of the parameter that sets each
 */
record InitialValues(Constructor<?> blank, Map<Integer, Field> fields) {
  /** Returns null unless the class has both constructors, and its author chose neither. */
  static @Nullable InitialValues of(ValueInstantiator standard, DeserializationConfig config) {
    if (standard == null
        || !(standard.getWithArgsCreator() instanceof AnnotatedConstructor full)
        || full.hasAnnotation(JsonCreator.class)
        || full.getDeclaringClass().isRecord()
        || KotlinClasses.isKotlin(full.getDeclaringClass())) {
      return null;
    }
    try {
      Constructor<?> blank = full.getDeclaringClass().getDeclaredConstructor();
      ClassUtil.checkAndFixAccess(blank, true);
      Map<Integer, Field> fields = new HashMap<>();
      for (SettableBeanProperty property : standard.getFromObjectArguments(config)) {
        Field field = property == null ? null : fieldOf(property, full.getAnnotated());
        if (field != null && !property.isRequired() && property.getInjectionDefinition() == null) {
          ClassUtil.checkAndFixAccess(field, true);
          fields.put(property.getCreatorIndex(), field);
        }
      }
      return fields.isEmpty() ? null : new InitialValues(blank, fields);
    } catch (NoSuchMethodException | IllegalArgumentException noneOrClosed) {
      return null;
    }
  }

  private static @Nullable Field fieldOf(
      SettableBeanProperty property, Constructor<?> constructor) {
    Parameter parameter = constructor.getParameters()[property.getCreatorIndex()];
    String name = parameter.isNamePresent() ? parameter.getName() : property.getName();
    return TypeHierarchy.superclasses(constructor.getDeclaringClass()).stream()
        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
        .filter(field -> field.getName().equals(name) && !Modifier.isStatic(field.getModifiers()))
        .filter(
            field -> Types.box(parameter.getType()).isAssignableFrom(Types.box(field.getType())))
        .reduce((inherited, own) -> own)
        .orElse(null);
  }

  /** Gives each parameter that was left out the initial value of its field. */
  void fill(PropertyValueBuffer sent, SettableBeanProperty[] parameters) {
    try {
      Object initial = null;
      for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
        SettableBeanProperty parameter = parameters[entry.getKey()];
        if (!sent.hasParameter(parameter)) {
          initial = initial != null ? initial : blank.newInstance();
          Object value = entry.getValue().get(initial);
          if (value != null) {
            sent.assignParameter(parameter, value);
          }
        }
      }
    } catch (ReflectiveOperationException notMeantToBeCalled) {
      // The absent parameters get null or zero.
    }
  }
}
