package io.gaintrack.internal.simulation;

import io.gaintrack.Algorithm;
import io.gaintrack.Precision;
import io.gaintrack.internal.random.Drift;
import java.util.List;

/** What a sweep runs, in the terms of its runners. */
public record Experiment(
    Drift system,
    Blocks blocks,
    List<Algorithm> algorithms,
    Precision precision,
    double divergenceLimit) {}
