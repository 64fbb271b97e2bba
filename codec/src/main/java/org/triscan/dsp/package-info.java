/**
 * Streams and filters that know nothing of pictures. Start at {@code SampleSource} and {@code
 * Tape}; inner loops go through {@code Kernels}.
 */
package org.triscan.dsp;
