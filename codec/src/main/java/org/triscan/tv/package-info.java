/**
 * Television. {@code TvModes} holds the standards, {@code TvTransmitter} sends, and {@code
 * TvScanner} starts the receiver.
 */
package org.triscan.tv;
