package org.triscan.fastfax.receive.track;

import org.triscan.dsp.Complex;

/**
 * One horizontal sync as received.
 *
 * @param seconds where the pad before it starts
 * @param gain the carrier's amplitude and phase at the sync's middle, as the baseband holds it
 * @param offsetHz the carrier's frequency as measured in this sync alone
 * @param stretch how much higher its pilot is than the tuning's, as a fraction
 * @param score how well it matches, up to 1
 */
public record Sync(double seconds, Complex gain, double offsetHz, double stretch, double score) {}
