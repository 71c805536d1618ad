package org.gantryris.store;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Clock;
import javax.sql.DataSource;

/** Makes what the container provides injectable, so that beans take it by constructor and tests can supply their own. */
@Dependent
public class Facilities {
    @PersistenceContext
    private EntityManager entities;

    @Resource(lookup = "java:jboss/datasources/Gantry")
    private DataSource database;

    @Produces
    EntityManager entities() {
        return entities;
    }

    @Produces
    DataSource database() {
        return database;
    }

    @Produces
    static Clock clock() {
        return Clock.systemUTC();
    }
}
