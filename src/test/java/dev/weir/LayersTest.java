package dev.weir;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.weir");

    @Test
    void importsRunOneWay() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture();
        for (String layer : List.of(
                "streamql",
                "store",
                "engine",
                "function",
                "format",
                "connector",
                "pipeline",
                "runtime",
                "api",
                "cli")) {
            layers = layers.layer(layer).definedBy("dev.weir." + layer + "..");
        }
        layers.whereLayer("streamql")
                .mayNotAccessAnyLayer()
                .whereLayer("store")
                .mayNotAccessAnyLayer()
                .whereLayer("engine")
                .mayOnlyAccessLayers("streamql")
                .whereLayer("function")
                .mayOnlyAccessLayers("engine", "streamql")
                .whereLayer("format")
                .mayOnlyAccessLayers("engine", "streamql")
                .whereLayer("connector")
                .mayOnlyAccessLayers("format", "engine", "streamql")
                .whereLayer("pipeline")
                .mayOnlyAccessLayers("connector", "format", "function", "engine", "streamql")
                .whereLayer("api")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("dev.weir.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theEngineHasNoInputOutputThreadsOrWallClock() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.weir.engine..", "dev.weir.streamql..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.quarkus..",
                        "io.vertx..",
                        "io.smallrye..",
                        "jakarta..",
                        "java.net..",
                        "java.nio.file..",
                        "java.sql..",
                        "java.util.concurrent..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class)
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("dev.weir.engine..", "dev.weir.function..")
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CLASSES);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile).map(file -> file.resolveSibling("package-info.java")))
                    .allMatch(Files::exists);
        }
    }
}
