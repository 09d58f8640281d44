package io.gaintrack.experiment;

import java.io.Serializable;

/**
 * One block of a learning curve.
 *
 * @param from the block's first step, counting from 0
 * @param to the step after its last
 * @param rmse over these steps of all the runs that did not diverge
 */
public record CurvePoint(long from, long to, double rmse) implements Serializable {}
