package org.gantryris.scenarios;

import com.arjuna.ats.arjuna.common.arjPropertyManager;
import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.arjuna.ats.jta.cdi.TransactionExtension;
import com.arjuna.ats.jta.cdi.transactional.TransactionalInterceptorMandatory;
import com.arjuna.ats.jta.cdi.transactional.TransactionalInterceptorRequired;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.interceptor.Interceptor;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.security.enterprise.identitystore.Pbkdf2PasswordHash;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.gantryris.db.Schema;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.fhir.FhirServer;
import org.gantryris.hl7.intake.Intake;
import org.gantryris.server.platform.Database;
import org.gantryris.store.QueuedInserts;
import org.gantryris.store.Sql;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.jboss.weld.environment.se.ContainerLifecycleObserver;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** The beans of ejb and of the adapters on one migrated database: WildFly's CDI, JPA and transactions, without WildFly. */
public final class Container implements AutoCloseable {
    /** Held, since a logger that nobody holds forgets its level. */
    private static final List<Logger> CHATTY = Stream.of("org.hibernate", "org.jboss", "org.flywaydb", "com.arjuna")
            .map(Logger::getLogger)
            .toList();

    private static final List<Class<?>> CLASSES = Stream.of(Sql.class, Intake.class, Mpps.class, FhirServer.class)
            .flatMap(Container::classesBeside)
            .toList();

    static {
        CHATTY.forEach(logger -> logger.setLevel(Level.WARNING));
        System.setProperty("ObjectStoreEnvironmentBean.objectStoreDir", "target/transactions");
        arjPropertyManager.getCoordinatorEnvironmentBean().setTransactionStatusManagerEnable(false);
    }

    private final TransactionManager transactions = com.arjuna.ats.jta.TransactionManager.transactionManager();
    private final TransactionSynchronizationRegistry registry = new TransactionSynchronizationRegistryImple();
    private final AgroalDataSource pool;
    private final SessionFactory sessions;
    private final StillClock clock;
    private final WeldContainer beans;

    public Container(Database database, Instant now) {
        pool = pool(database);
        clock = new StillClock(pool);
        clock.set(now);
        Schema.migrate(database.dataSource());
        sessions = sessions();
        beans = new Weld(database.url())
                .disableDiscovery()
                .skipShutdownHook()
                .addBeanClasses(annotated(ApplicationScoped.class))
                .addBeanClasses(annotated(Interceptor.class))
                .addBeanClasses(TransactionalInterceptorRequired.class, TransactionalInterceptorMandatory.class)
                .addContainerLifecycleObserver(ContainerLifecycleObserver.afterBeanDiscovery(this::addFacilities))
                .addExtension(new TransactionExtension())
                .initialize();
    }

    public <T> T bean(Class<T> type) {
        return beans.select(type).get();
    }

    public StillClock clock() {
        return clock;
    }

    private void addFacilities(AfterBeanDiscovery discovery) {
        Map.<Class<?>, Object>of(
                        DataSource.class,
                        pool,
                        Clock.class,
                        clock,
                        Pbkdf2PasswordHash.class,
                        noHashes(),
                        EntityManager.class,
                        entityManager())
                .forEach((type, facility) -> discovery
                        .addBean()
                        .id(type.getName())
                        .types(type)
                        .scope(Dependent.class)
                        .createWith(context -> facility));
    }

    /** Each call goes to the session of the thread's transaction, as in the server. */
    private Object entityManager() {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {EntityManager.class}, (proxy, method, arguments) -> {
                    try {
                        return method.invoke(
                                method.getDeclaringClass() == Object.class ? this : sessions.getCurrentSession(),
                                arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    /** The hash is WildFly's own, so logins are left to the system tests. */
    private Object noHashes() {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Pbkdf2PasswordHash.class}, (proxy, method, arguments) -> {
                    throw new UnsupportedOperationException("There are no passwords without WildFly");
                });
    }

    private AgroalDataSource pool(Database database) {
        try {
            return AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                    .connectionPoolConfiguration(settings -> settings.maxSize(20)
                            .transactionIntegration(new NarayanaTransactionIntegration(transactions, registry))
                            .connectionFactoryConfiguration(login -> login.jdbcUrl(database.url())
                                    .principal(new NamePrincipal(database.user()))
                                    .credential(new SimplePassword(database.password())))));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private SessionFactory sessions() {
        Configuration configuration = new Configuration()
                .setProperty("hibernate.hbm2ddl.auto", "validate")
                .setProperty(
                        "hibernate.physical_naming_strategy",
                        "org.hibernate.boot.model.naming.CamelCaseToUnderscoresNamingStrategy")
                .setProperty("hibernate.jdbc.mutation.executor", QueuedInserts.class.getName())
                .setProperty("hibernate.default_batch_fetch_size", "50")
                .setProperty("hibernate.transaction.coordinator_class", "jta")
                .setProperty("hibernate.transaction.jta.platform", "JBossTS")
                .setProperty("hibernate.current_session_context_class", "jta")
                .setProperty("jakarta.persistence.validation.mode", "none");
        Stream.of(annotated(Entity.class), annotated(Converter.class))
                .flatMap(Stream::of)
                .forEach(configuration::addAnnotatedClass);
        configuration.getProperties().put("jakarta.persistence.jtaDataSource", pool);
        return configuration.buildSessionFactory();
    }

    private static Class<?>[] annotated(Class<? extends java.lang.annotation.Annotation> annotation) {
        return CLASSES.stream()
                .filter(type -> type.isAnnotationPresent(annotation))
                .toArray(Class<?>[]::new);
    }

    /** The top-level classes of a module, which is a folder or a jar. */
    private static Stream<Class<?>> classesBeside(Class<?> member) {
        try {
            Path module = Path.of(
                    member.getProtectionDomain().getCodeSource().getLocation().toURI());
            try (FileSystem jar = Files.isDirectory(module) ? null : FileSystems.newFileSystem(module)) {
                Path root = jar == null ? module : jar.getPath("/");
                List<Class<?>> classes = new ArrayList<>();
                try (Stream<Path> files = Files.walk(root)) {
                    for (Path file : files.filter(each -> each.toString().matches(".*/\\w+\\.class"))
                            .toList()) {
                        classes.add(Class.forName(
                                root.relativize(file)
                                        .toString()
                                        .replace(".class", "")
                                        .replace('/', '.'),
                                false,
                                member.getClassLoader()));
                    }
                }
                return classes.stream();
            }
        } catch (IOException | URISyntaxException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        beans.close();
        sessions.close();
        pool.close();
    }
}
