package dev.tenon.internal.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constructor, function, property or parameter as Kotlin's source has it.
 *
 * @param type that of the value or the result
 * @param parameters one for each of the JVM's, with null for those that nobody wrote
 */
public record KotlinDeclaration(
    String name,
    KotlinType type,
    boolean hasDefault,
    List<@Nullable KotlinDeclaration> parameters) {
  boolean hasDefaultArguments() {
    return parameters.stream().anyMatch(parameter -> parameter != null && parameter.hasDefault);
  }
}
