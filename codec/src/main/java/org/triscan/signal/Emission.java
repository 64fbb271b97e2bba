package org.triscan.signal;

import org.triscan.dsp.SampleSource;

/**
 * A signal being sent.
 *
 * @param mode the variant that was chosen for the picture
 */
public record Emission(Mode mode, SampleSource samples) {}
