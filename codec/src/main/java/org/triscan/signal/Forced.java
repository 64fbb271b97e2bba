package org.triscan.signal;

import java.util.OptionalDouble;

/**
 * The user's word that a slow-scan picture of the given mode begins at the signal's start, so that
 * nothing is searched or judged.
 *
 * @param slantPpm how much faster than nominal its lines come, if that is not to be measured
 * @param shiftPixels how far to move it to the right, likewise
 */
public record Forced(OptionalDouble slantPpm, OptionalDouble shiftPixels) {}
