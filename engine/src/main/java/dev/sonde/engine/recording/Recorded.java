package dev.sonde.engine.recording;

import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.Run;
import java.util.List;
import java.util.Optional;

/**
 * What one write to the journal has changed.
 *
 * @param runs as they now stand
 * @param results all of the study's
 * @param freshStore present if earlier results have changed. The analysis must then start again,
 *     and save to this
 */
public record Recorded(List<Run> runs, RunResults results, Optional<AnalysisStore> freshStore) {}
