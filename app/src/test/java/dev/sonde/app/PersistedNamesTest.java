package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.tngtech.archunit.core.domain.JavaClass;
import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.config.study.CellLayout;
import dev.sonde.engine.requests.Reply;
import dev.sonde.engine.requests.StudyRequest;
import dev.sonde.goals.invert.posterior.CorrectionProbe;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.EstimateStep;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.gp.Trend;
import dev.sonde.store.SavedSnapshot;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What is written to a disk has explicit JSON names, so that a rename in Java changes no file. */
class PersistedNamesTest {
  private final Set<Class<?>> reached = new HashSet<>();
  private final List<String> unnamed = new ArrayList<>();

  @Test
  void everyPersistedComponentAndConstantHasAnExplicitName() throws ClassNotFoundException {
    // A nest includes the private records, such as a file's envelope.
    for (Class<?> owner :
        List.of(
            SavedSnapshot.class,
            CellLayout.class,
            StudyBundle.class,
            StudyRequest.class,
            Reply.class,
            EstimateStep.class,
            Class.forName("dev.sonde.actors.cluster.worker.WorkerFolder"))) {
      Arrays.stream(owner.getNestMembers()).filter(Class::isRecord).forEach(this::walk);
    }
    walk(Class.forName("dev.sonde.store.RunRecord"));
    walk(Class.forName("dev.sonde.goals.invert.correction.CorrectionStages$State"));
    ArchitectureTest.SONDE.stream()
        .filter(type -> !type.isInterface() && type.isAssignableTo(Answer.class))
        .map(JavaClass::reflect)
        .forEach(this::walk);

    assertThat(reached).contains(Trend.Term.class, OutputTransform.class, CorrectionProbe.class);
    assertThat(unnamed).as("persisted without @JsonProperty(\"name\")").isEmpty();
  }

  private void walk(Type type) {
    if (type instanceof ParameterizedType generic) {
      walk(generic.getRawType());
      Arrays.stream(generic.getActualTypeArguments()).forEach(this::walk);
    } else if (type instanceof WildcardType wildcard) {
      Arrays.stream(wildcard.getUpperBounds()).forEach(this::walk);
    } else if (type instanceof GenericArrayType array) {
      walk(array.getGenericComponentType());
    } else if (type instanceof Class<?> plain && reached.add(plain)) {
      if (plain.isArray()) {
        walk(plain.getComponentType());
      } else if (plain.isRecord() || plain.isEnum()) {
        Arrays.stream(plain.getDeclaredFields())
            .filter(
                field ->
                    plain.isEnum()
                        ? field.isEnumConstant()
                        : !Modifier.isStatic(field.getModifiers()))
            .forEach(this::check);
      } else if (plain.getName().startsWith("dev.sonde.")) {
        unnamed.add(plain.getName() + " is neither a record nor an enum");
      }
    }
  }

  private void check(Field field) {
    JsonProperty name = field.getAnnotation(JsonProperty.class);
    if (name == null || name.value().isEmpty()) {
      unnamed.add(field.getDeclaringClass().getName() + "." + field.getName());
    }
    walk(field.getGenericType());
  }
}
