package dev.sonde.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.gp.kernel.Kernel;
import dev.sonde.simulators.Simulator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses SONDE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.sonde");

  @Test
  void modulesDependOneWay() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module :
        new String[] {
          "model", "simulators", "config", "store", "goals", "engine", "actors", "app"
        }) {
      layers = layers.layer(module).definedBy("dev.sonde." + module + "..");
    }
    layers
        .whereLayer("model")
        .mayNotAccessAnyLayer()
        .whereLayer("simulators")
        .mayOnlyAccessLayers("model")
        .whereLayer("store")
        .mayOnlyAccessLayers("model")
        .whereLayer("config")
        .mayOnlyAccessLayers("model", "simulators")
        .whereLayer("goals")
        .mayOnlyAccessLayers("model", "simulators", "config", "store")
        .whereLayer("engine")
        .mayOnlyAccessLayers("model", "simulators", "config", "store", "goals")
        .whereLayer("actors")
        .mayOnlyAccessLayers("model", "simulators", "store", "engine")
        .check(SONDE);
    slices().matching("dev.sonde.model.(*)..").should().beFreeOfCycles().check(SONDE);
  }

  @Test
  void onlyTheActorsKnowAkka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sonde.actors..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..")
        .check(SONDE);
  }

  @Test
  void theModelHasNoInputOutputOrThreads() {
    noClasses()
        .that()
        .resideInAPackage("dev.sonde.model..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.nio..", "java.net..", "java.util.concurrent..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .check(SONDE);
  }

  @Test
  void theActorsNameNoImplementation() {
    DescribedPredicate<JavaClass> implementations =
        DescribedPredicate.describe(
            "implement a point of variation",
            type ->
                !type.isInterface()
                    && Stream.of(
                            Kernel.class,
                            Criterion.class,
                            Goal.class,
                            IncrementalTask.class,
                            Simulator.class)
                        .anyMatch(type::isAssignableTo));
    noClasses()
        .that()
        .resideInAPackage("dev.sonde.actors..")
        .should()
        .dependOnClassesThat(implementations)
        .check(SONDE);
  }
}
