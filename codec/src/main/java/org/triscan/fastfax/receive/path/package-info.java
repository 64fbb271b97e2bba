/**
 * Fits the radio path and undoes it. Either way gives an {@code Envelope}, the signal on the
 * transmitter's clock: {@code PathModel} for a flat path, and {@code Equalizer} for one with
 * echoes.
 */
package org.triscan.fastfax.receive.path;
