package dev.tenon.bench.graph;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * The scope of the request with 100 services. Apart, so that no peer's small request pays for them.
 */
@jakarta.inject.Scope
@io.activej.inject.annotation.ScopeAnnotation
@io.avaje.inject.InjectModule(requires = Config.class)
@Retention(RetentionPolicy.RUNTIME)
public @interface PerWideRequest {}
