/** The transmitter of every classic mode, {@code SstvTransmitter}. */
package org.triscan.sstv.send;
