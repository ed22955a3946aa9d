package dev.tenon.internal.support;

import org.jspecify.annotations.Nullable;

/** What another framework does for an annotation, and Tenon does not. Each is known by name. */
enum ForeignFeature {
  SECURITY("anyone could call it", "Use a guard, such as @Requires."),
  TRANSACTION(
      "work that throws would not be rolled back",
      "Remove it: with JdbcModule or JpaModule each scope is a transaction, and scope.inChild gives one of its own."),
  CALL(
      "it would never be called",
      "Call it from your own code, such as an eager singleton with a ScheduledExecutorService."),
  ASYNC("it would run on the caller's thread", "Use BackgroundTasks, or an executor."),
  PROVIDER(
      "it would register nothing",
      "Mark it @dev.tenon.Provides in a module. For a collection, use addToList or addToMap."),
  SETTINGS("no setting would be read", "Remove it, and register a record with addSettings."),
  CONDITION(
      "the service would be created regardless",
      "Remove it, and decide where you register the service. For an order, inject the other service."),
  INTERCEPTION("nothing would run around its calls", "Do that in the code, or in a decorator."),

  // These change no result: Tenon never chooses between services, and a cache only saves time.
  CACHE("nothing is cached", "Use a cache in the code, or in a decorator."),
  LAZY("the service is created when it is injected", "Inject a Provider to create it on demand."),
  PRIMARY("the key's last registration counts", "Register the class under the type, or use alias.");

  final String consequence;
  final String fix;

  ForeignFeature(String consequence, String fix) {
    this.consequence = consequence;
    this.fix = fix;
  }

  boolean isHarmless() {
    return this == CACHE || this == LAZY || this == PRIMARY;
  }

  static @Nullable ForeignFeature of(Class<?> annotation) {
    String name = annotation.getName();
    ForeignFeature feature =
        byName(name.startsWith("javax.") ? "jakarta" + name.substring(5) : name);
    return feature != null ? feature : byPackage(annotation.getPackageName());
  }

  private static @Nullable ForeignFeature byName(String name) {
    return switch (name) {
      case "jakarta.annotation.security.RolesAllowed",
          "jakarta.annotation.security.DenyAll",
          "jakarta.annotation.security.RunAs",
          "jakarta.servlet.annotation.ServletSecurity",
          "io.micronaut.security.annotation.Secured",
          "io.quarkus.security.Authenticated",
          "io.quarkus.security.PermissionsAllowed" ->
          SECURITY;
      case "jakarta.transaction.Transactional",
          "jakarta.ejb.TransactionAttribute",
          "jakarta.ejb.Stateless",
          "jakarta.ejb.Stateful",
          "jakarta.ejb.Singleton",
          "org.springframework.transaction.annotation.Transactional",
          "com.google.inject.persist.Transactional",
          "org.mybatis.guice.transactional.Transactional",
          "io.micronaut.transaction.annotation.Transactional",
          "io.dropwizard.hibernate.UnitOfWork" ->
          TRANSACTION;
      case "jakarta.ejb.Schedule",
          "jakarta.ejb.Schedules",
          "jakarta.ejb.Startup",
          "jakarta.ejb.Timeout",
          "jakarta.ejb.MessageDriven",
          "jakarta.enterprise.event.Observes",
          "jakarta.enterprise.event.ObservesAsync",
          "jakarta.enterprise.inject.Disposes",
          "org.springframework.scheduling.annotation.Scheduled",
          "org.springframework.scheduling.annotation.Schedules",
          "org.springframework.context.event.EventListener",
          "org.springframework.kafka.annotation.KafkaListener",
          "org.springframework.kafka.annotation.KafkaListeners",
          "org.springframework.jms.annotation.JmsListener",
          "org.springframework.jms.annotation.JmsListeners",
          "org.springframework.amqp.rabbit.annotation.RabbitListener",
          "org.springframework.amqp.rabbit.annotation.RabbitListeners",
          "org.eclipse.microprofile.reactive.messaging.Incoming",
          "io.micronaut.scheduling.annotation.Scheduled",
          "io.micronaut.runtime.event.annotation.EventListener",
          "io.quarkus.scheduler.Scheduled",
          "io.quarkus.runtime.Startup" ->
          CALL;
      case "jakarta.ejb.Asynchronous",
          "jakarta.enterprise.concurrent.Asynchronous",
          "org.springframework.scheduling.annotation.Async",
          "io.micronaut.scheduling.annotation.Async" ->
          ASYNC;
      case "jakarta.enterprise.inject.Produces",
          "org.springframework.context.annotation.Bean",
          "io.micronaut.context.annotation.Bean",
          "dagger.Provides",
          "com.google.inject.multibindings.ProvidesIntoSet",
          "com.google.inject.multibindings.ProvidesIntoMap",
          "com.google.inject.multibindings.ProvidesIntoOptional" ->
          PROVIDER;
      case "org.springframework.boot.context.properties.ConfigurationProperties",
          "org.eclipse.microprofile.config.inject.ConfigProperties" ->
          SETTINGS;
      case "org.springframework.context.annotation.Conditional",
          "org.springframework.context.annotation.DependsOn" ->
          CONDITION;
      case "jakarta.interceptor.InterceptorBinding",
          "jakarta.interceptor.Interceptors",
          "jakarta.interceptor.AroundInvoke",
          "org.aspectj.lang.annotation.Aspect",
          "org.springframework.beans.factory.annotation.Lookup",
          "org.springframework.resilience.annotation.ConcurrencyLimit",
          "org.springframework.resilience.annotation.Retryable",
          "org.springframework.retry.annotation.Retryable",
          "org.springframework.validation.annotation.Validated",
          "io.micronaut.aop.Around" ->
          INTERCEPTION;
      case "org.springframework.context.annotation.Lazy" -> LAZY;
      case "org.springframework.context.annotation.Primary" -> PRIMARY;
      default -> null;
    };
  }

  private static @Nullable ForeignFeature byPackage(String name) {
    return switch (name) {
      case "org.springframework.security.access.annotation",
          "org.springframework.security.access.prepost",
          "org.apache.shiro.authz.annotation" ->
          SECURITY;
      case "io.github.resilience4j.bulkhead.annotation",
          "io.github.resilience4j.circuitbreaker.annotation",
          "io.github.resilience4j.ratelimiter.annotation",
          "io.github.resilience4j.retry.annotation",
          "io.github.resilience4j.timelimiter.annotation" ->
          INTERCEPTION;
      case "org.springframework.cache.annotation" -> CACHE;
      default -> null;
    };
  }
}
