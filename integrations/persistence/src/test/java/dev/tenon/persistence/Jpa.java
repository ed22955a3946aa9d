package dev.tenon.persistence;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.spi.PersistenceProvider;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.hibernate.jpa.HibernatePersistenceProvider;

/** The JPA providers, each with a factory for {@link Item}. */
enum Jpa {
  HIBERNATE(new HibernatePersistenceProvider()),
  ECLIPSELINK(new org.eclipse.persistence.jpa.PersistenceProvider());

  @SuppressWarnings("ImmutableEnumChecker") // A provider keeps nothing of its factories.
  private final PersistenceProvider provider;

  Jpa(PersistenceProvider provider) {
    this.provider = provider;
  }

  EntityManagerFactory factory(DataSource pool) {
    return factory(Map.of("jakarta.persistence.nonJtaDataSource", pool));
  }

  EntityManagerFactory factory(Map<String, ?> properties) {
    // EclipseLink shares all factories of one name.
    return provider.createEntityManagerFactory(
        new PersistenceConfiguration("items-" + UUID.randomUUID())
            .managedClass(Item.class)
            .properties(properties)
            .property("eclipselink.weaving", "false"));
  }

  ContainerBuilder services(DataSource pool) {
    return Container.builder()
        .addInstance(DataSource.class, pool)
        .addSingleton(EntityManagerFactory.class, Factory.of(DataSource.class, this::factory));
  }
}
