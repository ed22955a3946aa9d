package dev.tenon.internal.support;

import java.lang.annotation.AnnotationFormatError;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.lang.annotation.IncompleteAnnotationException;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.MalformedParametersException;

/** Explains how reflection failed on a class that was compiled against other classes. */
public final class ReflectionErrors {
  private ReflectionErrors() {}

  /** Says what reflection met, and the fix. Rethrows any other unchecked failure. */
  public static String explain(Throwable failure) {
    Throwable cause = failure.getCause();
    Throwable met = failure instanceof IllegalArgumentException && cause != null ? cause : failure;
    if (met instanceof NoClassDefFoundError || met instanceof TypeNotPresentException) {
      String absent =
          met instanceof TypeNotPresentException type
              ? type.typeName()
              : String.valueOf(met.getMessage()).replace('/', '.');
      return "A member or a supertype names "
          + absent
          + ", which is absent at run time.\nPut that class on the class path, or register a Factory.";
    }
    if (met instanceof LinkageError
        || met instanceof AnnotationFormatError
        || met instanceof MalformedParameterizedTypeException
        || met instanceof MalformedParametersException
        || met instanceof EnumConstantNotPresentException
        || met instanceof AnnotationTypeMismatchException
        || met instanceof IncompleteAnnotationException) {
      return "Reflection met "
          + met
          + ".\nCompile it against the classes that it runs with, or register a Factory.";
    }
    if (failure instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) failure;
  }
}
