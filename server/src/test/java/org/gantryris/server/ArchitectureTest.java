package org.gantryris.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.conditions.ArchConditions.be;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the table of modules true: what each holds, and what it may use. */
class ArchitectureTest {
    private static final String NETTY = "io.netty..";
    private static final String HAPI = "ca.uhn..";
    private static final String FLYWAY = "org.flywaydb..";
    private static final String[] PAGES = {"jakarta.faces..", "org.primefaces..", "jakarta.servlet..", "jakarta.ws.rs.."
    };

    /** JSON-P is a plain library, which works without a server. */
    private static final DescribedPredicate<JavaClass> CONTAINER =
            resideInAPackage("jakarta..").and(not(resideInAPackage("jakarta.json..")));

    enum Module {
        DB("db", "org.gantryris.db.."),
        EJB("ejb", null),
        DICOM_WIRE("dicom/wire", "org.gantryris.dicom.wire.."),
        DICOM_SERVICES("dicom/services", "org.gantryris.dicom.services.."),
        HL7("hl7", "org.gantryris.hl7.."),
        FHIR("fhir", "org.gantryris.fhir.."),
        WEB("web", "org.gantryris.web.."),
        PLATFORM("server/platform", "org.gantryris.server.platform.."),
        SERVER("server", "org.gantryris.server..");

        private final String folder;
        private final String packages;

        Module(String folder, String packages) {
            this.folder = folder;
            this.packages = packages;
        }

        /** Every package that no other module claims is a subject of ejb. */
        DescribedPredicate<JavaClass> holds() {
            if (packages != null) {
                return resideInAPackage(packages);
            }
            String[] claimed = Stream.of(values())
                    .map(module -> module.packages)
                    .filter(Objects::nonNull)
                    .toArray(String[]::new);
            return resideInAPackage("org.gantryris..").and(not(resideInAnyPackage(claimed)));
        }

        List<Module> mayUse() {
            return switch (this) {
                case DB, DICOM_WIRE, PLATFORM -> List.of();
                case EJB -> List.of(DB);
                case DICOM_SERVICES -> List.of(DICOM_WIRE, EJB);
                case HL7, FHIR -> List.of(EJB);
                // DICOMweb hands the data sets of dicom/wire to dicom/services.
                case WEB -> List.of(EJB, DICOM_SERVICES, DICOM_WIRE, FHIR);
                case SERVER -> List.of(DB, EJB, DICOM_WIRE, DICOM_SERVICES, HL7);
            };
        }

        DescribedPredicate<JavaClass> foreignLibraries() {
            return switch (this) {
                case DB, PLATFORM -> resideInAnyPackage("jakarta..", NETTY, HAPI);
                case EJB -> resideInAnyPackage(PAGES).or(resideInAnyPackage(NETTY, HAPI, FLYWAY));
                case DICOM_WIRE ->
                    resideInAnyPackage("java.sql..", HAPI, FLYWAY).or(CONTAINER);
                case DICOM_SERVICES -> resideInAnyPackage(PAGES).or(resideInAnyPackage(HAPI, FLYWAY));
                case HL7, FHIR -> resideInAnyPackage(PAGES).or(resideInAPackage(FLYWAY));
                case WEB -> resideInAnyPackage(NETTY, HAPI, FLYWAY);
                // The launcher runs outside the container.
                case SERVER -> CONTAINER;
            };
        }
    }

    private static final Map<Module, JavaClasses> CLASSES = new EnumMap<>(Module.class);

    private static JavaClasses classesOf(Module module) {
        return CLASSES.computeIfAbsent(
                module, key -> new ClassFileImporter().importPath(Path.of("..", key.folder, "target", "classes")));
    }

    @ParameterizedTest
    @EnumSource
    void holdsOnlyItsOwnPackages(Module module) {
        classes().should(be(module.holds())).check(classesOf(module));
    }

    @ParameterizedTest
    @EnumSource
    void usesOnlyTheModulesThatItMay(Module module) {
        DescribedPredicate<JavaClass> allowed = module.holds();
        for (Module other : module.mayUse()) {
            allowed = allowed.or(other.holds());
        }
        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("org.gantryris..").and(not(allowed)))
                .check(classesOf(module));
    }

    @ParameterizedTest
    @EnumSource
    void usesNoLibraryOfAnotherLayer(Module module) {
        noClasses().should().dependOnClassesThat(module.foreignLibraries()).check(classesOf(module));
    }

    /** Hibernate by itself would hold the row back until its next flush. */
    @Test
    void recordsAreAddedThroughRecords() {
        noClasses()
                .that()
                .doNotHaveSimpleName("Records")
                .and()
                .doNotHaveSimpleName("PerformedSteps")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "is persist", call -> call.getName().equals("persist")))
                .check(classesOf(Module.EJB));
    }

    @Test
    void entitiesAreFoundThroughRecords() {
        noClasses()
                .that()
                .doNotHaveSimpleName("Records")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "is EntityManager.find",
                        call -> call.getName().equals("find")
                                && call.getTargetOwner().getSimpleName().equals("EntityManager")))
                .check(classesOf(Module.EJB));
    }
}
