package org.gantryris.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaParameterizedType;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.AboutPatients;
import org.junit.jupiter.api.Test;

/** Holds the inside of ejb to its floors, and every use case to the audit. */
class FloorsTest {
    /** From the bottom. A package may use those of lower lines only. */
    private static final List<String> FLOORS = List.of(
            "common",
            "store tls",
            "access",
            "history",
            "audit",
            "site",
            "inbox outbox",
            "atna",
            "exceptions",
            "patient",
            "order",
            "schedule performed",
            "dose",
            "report archive",
            "correction desk clinical",
            "worklist dossier figures search",
            "demo",
            "node");

    /** Those that hold patients' data. */
    private static final String[] CLINICAL = packages(
            "history inbox outbox exceptions patient order schedule performed dose report archive correction desk clinical worklist dossier figures search");

    private static final JavaClasses EJB = module("ejb");

    private static JavaClasses module(String folder) {
        return new ClassFileImporter().importPath(Path.of("..", folder, "target", "classes"));
    }

    private static String[] packages(String names) {
        return Stream.of(names.split(" "))
                .map(name -> "org.gantryris." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void everyPackageHasAFloor() {
        classes()
                .should()
                .resideInAnyPackage(packages(String.join(" ", FLOORS)))
                .check(EJB);
    }

    @Test
    void everyArrowPointsDown() {
        for (int floor = 0; floor < FLOORS.size(); floor++) {
            String[] notBelow = packages(String.join(" ", FLOORS.subList(floor, FLOORS.size())));
            for (String own : packages(FLOORS.get(floor))) {
                noClasses()
                        .that()
                        .resideInAPackage(own)
                        .should()
                        .dependOnClassesThat(
                                resideInAnyPackage(notBelow).and(DescribedPredicate.not(resideInAnyPackage(own))))
                        .allowEmptyShould(true)
                        .check(EJB);
            }
        }
    }

    @Test
    void thereIsNoCycle() {
        slices().matching("org.gantryris.(*)..").should().beFreeOfCycles().check(EJB);
    }

    @Test
    void beansTakeTheirPartsByConstructor() {
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .areNotAnnotatedWith("jakarta.ejb.Singleton")
                .should()
                .beAnnotatedWith("jakarta.inject.Inject")
                .check(EJB);
    }

    @Test
    void theTimeComesFromTheClock() {
        noClasses()
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "asks the system for the time",
                        call -> call.getName().equals("now")
                                && call.getTargetOwner().getPackageName().equals("java.time")))
                .check(EJB);
    }

    @Test
    void everyResultSaysWhomItIsAbout() {
        assertThat(EJB.stream()
                        .flatMap(type -> type.getMethods().stream())
                        .filter(FloorsTest::isUseCase)
                        .filter(method ->
                                !method.isAnnotatedWith(AboutNobody.class) && !speaksForItself(method.getReturnType()))
                        .map(JavaMethod::getFullName))
                .as("results that neither implement AboutPatients nor are marked @AboutNobody")
                .isEmpty();
    }

    /** Only a call under @Needs has its result noted for the audit. */
    @Test
    void pagesAndDevicesReadOnlyThroughUseCases() {
        assertThat(Stream.of(module("web"), module("dicom/services"))
                        .flatMap(JavaClasses::stream)
                        .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                        .filter(access -> EJB.contain(access.getTargetOwner().getName()))
                        .flatMap(access -> EJB.get(access.getTargetOwner().getName()).getMethods().stream()
                                .filter(method -> method.getFullName()
                                        .equals(access.getTarget().getFullName())))
                        .filter(method -> resideInAnyPackage(CLINICAL).test(method.getOwner()))
                        .filter(method ->
                                method.getOwner().isAnnotatedWith("jakarta.enterprise.context.ApplicationScoped"))
                        .filter(method ->
                                !isUseCase(method) && !method.getRawReturnType().isPrimitive())
                        .map(JavaMethod::getFullName))
                .isEmpty();
    }

    private static boolean isUseCase(JavaMethod method) {
        return method.getModifiers().contains(com.tngtech.archunit.core.domain.JavaModifier.PUBLIC)
                && !method.getModifiers().contains(com.tngtech.archunit.core.domain.JavaModifier.STATIC)
                && method.getOwner().isAnnotatedWith("jakarta.enterprise.context.ApplicationScoped")
                && (method.isAnnotatedWith(Needs.class) || method.getOwner().isAnnotatedWith(Needs.class));
    }

    /** Keys and counts are about nobody. Of a container, the content decides. */
    private static boolean speaksForItself(JavaType result) {
        JavaClass type = result.toErasure();
        boolean container = type.isAssignableTo(Collection.class)
                || type.isEquivalentTo(Map.class)
                || type.isEquivalentTo(Optional.class);
        if (container && result instanceof JavaParameterizedType generic) {
            List<JavaType> parts = generic.getActualTypeArguments();
            return speaksForItself(parts.get(parts.size() - 1));
        }
        return type.isPrimitive()
                || type.isEquivalentTo(Long.class)
                || type.isAssignableTo(AboutPatients.class)
                || type.isAnnotatedWith(AboutNobody.class);
    }
}
