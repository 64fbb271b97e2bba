/** Filters, resamplers, mixers and spectra. Start at {@code Fir} and {@code BandFilter}. */
package org.triscan.dsp.filter;
