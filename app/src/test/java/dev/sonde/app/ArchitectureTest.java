package dev.sonde.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.sonde.app.views.DashboardAssets;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.simulators.Simulator;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** The main sources of every module. */
  private static final List<Source> SOURCES = mainSources();

  private static final Set<String> MAIN_CLASSES =
      SOURCES.stream()
          .map(source -> source.packageName() + "." + source.name())
          .collect(Collectors.toSet());

  static final JavaClasses SONDE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.sonde")
          .that(
              DescribedPredicate.describe(
                  "are main classes",
                  type -> MAIN_CLASSES.contains(type.getName().replaceFirst("\\$.*", ""))));

  private static final String BENCHMARKS = "dev.sonde.benchmarks";
  private static final String PACKAGE_INFO = "package-info";

  private record Source(Path file, String packageName, String name) {
    boolean isIn(String parent) {
      return (packageName + ".").startsWith(parent + ".");
    }
  }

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
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.sonde.(**)").should().beFreeOfCycles().check(SONDE);
  }

  @Test
  void onlyAGoalsOwnPackageUsesItsClasses() {
    for (GoalPlugin goal : GoalPlugins.all()) {
      String own = goal.getClass().getPackageName() + "..";
      noClasses()
          .that()
          .resideOutsideOfPackages(own, BENCHMARKS + "..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(own)
          .check(SONDE);
    }
  }

  /** The shared packages hold only parts for any goal, such as a stage that runs fixed points. */
  @Test
  void everyGoalIsInThePackageOfARegisteredPlugin() {
    String[] packages =
        GoalPlugins.all().stream()
            .map(goal -> goal.getClass().getPackageName() + "..")
            .toArray(String[]::new);

    assertThat(packages)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("dev\\.sonde\\.goals\\.[a-z]+\\.\\."));
    classes()
        .that()
        .implement(Goal.class)
        .and()
        .resideOutsideOfPackages("dev.sonde.model.goal", "dev.sonde.goals.stage", BENCHMARKS + "..")
        .should()
        .resideInAnyPackage(packages)
        .check(SONDE);
  }

  @Test
  void onlyAGoalsOwnSourcesSpellItsName() throws IOException {
    List<String> mentions = new ArrayList<>();
    for (GoalPlugin goal : GoalPlugins.all()) {
      for (Source source : SOURCES) {
        if (!source.isIn(goal.getClass().getPackageName()) && !source.isIn(BENCHMARKS)) {
          mentions.addAll(mentions(goal, source.file()));
        }
      }
    }
    assertThat(mentions).isEmpty();
  }

  /** A goal's own scripts are {@code <id>.js} and {@code <id>-*.js}, by the id of its tab. */
  @Test
  void theDashboardsSharedFilesNameNoGoal() throws IOException {
    List<String> mentions = new ArrayList<>();
    List<Path> files = filesUnder(Needs.PROJECT.resolve("app/src/main/resources/dashboard"));
    for (GoalPlugin goal : GoalPlugins.all()) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        if (goal.tab()
            .filter(tab -> name.equals(tab.script()) || name.startsWith(tab.id() + "-"))
            .isEmpty()) {
          mentions.addAll(mentions(goal, file));
        }
      }
      goal.tab()
          .ifPresent(
              tab ->
                  assertThat(DashboardAssets.read(tab.script()).orElseThrow())
                      .contains("export function goalView("));
    }
    assertThat(mentions).isEmpty();
  }

  /** The offered types in {@code dev.sonde.api} are named for their users, who see no others. */
  @Test
  void noTwoClassesShareAName() {
    assertThat(
            SOURCES.stream()
                .filter(source -> !source.isIn("dev.sonde.api"))
                .map(Source::name)
                .filter(name -> !name.equals(PACKAGE_INFO)))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    Set<String> undescribed =
        SOURCES.stream().map(Source::packageName).collect(Collectors.toCollection(TreeSet::new));
    SOURCES.stream()
        .filter(source -> source.name().equals(PACKAGE_INFO))
        .forEach(source -> undescribed.remove(source.packageName()));

    assertThat(undescribed).as("packages with no package-info.java").isEmpty();
  }

  @Test
  void onlyTheActorsKnowAkkaSoTheEngineRunsWithoutIt() {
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
        .resideInAnyPackage(
            "java.io..",
            "java.nio..",
            "java.net..",
            "java.util.concurrent",
            "java.util.concurrent.locks")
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
                            KernelFamily.class,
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

  /** Finds the goal's package, its type or its tab's id as a string, and imports of its scripts. */
  private static List<String> mentions(GoalPlugin goal, Path file) throws IOException {
    String names =
        Pattern.quote(goal.type())
            + goal.tab().map(tab -> "|" + Pattern.quote(tab.id())).orElse("");
    Pattern mention =
        Pattern.compile(
            "%2$s\\b|[\"'`](\\./|#|views/)?(%1$s)((-[a-z-]+)?\\.js)?[\"'`]|type ?= ?(%1$s)\\b"
                .formatted(names, Pattern.quote(goal.getClass().getPackageName())));
    return mention
        .matcher(Files.readString(file))
        .results()
        .map(found -> file.getFileName() + ": " + found.group())
        .toList();
  }

  private static List<Source> mainSources() {
    List<Source> sources = new ArrayList<>();
    try (Stream<Path> modules = Files.list(Needs.PROJECT)) {
      for (Path root :
          modules
              .map(module -> module.resolve("src/main/java"))
              .filter(Files::isDirectory)
              .toList()) {
        for (Path file : filesUnder(root)) {
          sources.add(
              new Source(
                  file,
                  root.relativize(file.getParent()).toString().replace(File.separatorChar, '.'),
                  file.getFileName().toString().replace(".java", "")));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sources;
  }

  private static List<Path> filesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
