/**
 * Receives through echoes and fading. {@code Grid} lays the samples on the transmitter's clock, and
 * {@code Equalizer} then learns the path and solves for the video.
 */
package org.triscan.fastfax.receive.multipath;
