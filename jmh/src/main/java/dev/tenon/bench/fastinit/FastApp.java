package dev.tenon.bench.fastinit;

import dev.tenon.bench.contenders.Dagger;
import jakarta.inject.Singleton;

/** The component that is compiled with {@code -Adagger.fastInit=enabled}. */
@Singleton
@dagger.Component
public interface FastApp extends Dagger.Services {}
