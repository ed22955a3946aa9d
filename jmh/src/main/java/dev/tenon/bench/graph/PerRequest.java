package dev.tenon.bench.graph;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The scope of the small request, as each peer needs it marked. */
@jakarta.inject.Scope
@io.activej.inject.annotation.ScopeAnnotation
@io.avaje.inject.InjectModule(requires = Config.class)
@Retention(RetentionPolicy.RUNTIME)
public @interface PerRequest {}
