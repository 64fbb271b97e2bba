/** Undoes the radio path. Start at {@code Envelope}, the signal on the transmitter's clock. */
package org.triscan.fastfax.receive.path;
