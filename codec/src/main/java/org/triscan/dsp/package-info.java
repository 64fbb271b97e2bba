/**
 * Signals as blocks of samples, which know nothing of pictures. Start at {@code SampleSource}. The
 * packages beneath hold the arithmetic, the filters and the means to read a stream again.
 */
package org.triscan.dsp;
