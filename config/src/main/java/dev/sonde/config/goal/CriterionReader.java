package dev.sonde.config.goal;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.acquisition.LocalMmse;
import dev.sonde.model.acquisition.MaximumEntropy;
import dev.sonde.model.acquisition.Minimax;
import dev.sonde.model.acquisition.Mmse;
import dev.sonde.model.acquisition.RoundRobinCriterion;
import dev.sonde.model.acquisition.SpaceFilling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the keys of the goal block that choose the acquisition criterion. */
public record CriterionReader(GoalContext context) {
  /** The Q² at which a field's mode is accurate enough, from Gervais et al. */
  public static final double DEFAULT_MODE_Q2 = 0.95;

  /** One of a goal's own criteria, the first by default, or one that serves every goal. */
  public Criterion among(List<Criterion> own) {
    Section block = context.block();
    MaximumEntropy.Estimator estimator =
        block
            .optional("estimator")
            .flatMap(s -> s.choice(Choices.of(MaximumEntropy.Estimator.values())))
            .orElse(MaximumEntropy.Estimator.BAYES);
    List<Criterion> choices = new ArrayList<>(own);
    choices.addAll(
        List.of(
            new Imse(),
            new Mmse(),
            new Minimax(),
            new LocalMmse(),
            new MaximumEntropy(estimator),
            new SpaceFilling()));
    return block
        .optional("criterion")
        .flatMap(
            s ->
                s.choice(Choices.of(choices, Criterion::name))
                    .flatMap(
                        chosen ->
                            chosen instanceof MaximumEntropy
                                    && context.space().fidelity().isPresent()
                                ? s.<Criterion>reject(
                                    "is entropy, which cannot tell levels of fidelity apart; choose another, such as imse.")
                                : Optional.of(chosen)))
        .orElse(choices.get(0));
  }

  /** As {@link #among}, but a general criterion is applied to each output in turn, fields too. */
  public Criterion amongWithFields(List<Criterion> own) {
    Criterion chosen = among(own);
    return own.contains(chosen)
        ? chosen
        : new RoundRobinCriterion(
            chosen, indices(context.scalars()), indices(context.fields()), DEFAULT_MODE_Q2, 1);
  }

  private static List<Integer> indices(List<?> outputs) {
    return IntStream.range(0, outputs.size()).boxed().toList();
  }
}
