/**
 * Receives through echoes and fading. {@code Acquisition} places the lines without trusting any one
 * sync, and {@code Equalizer} then learns the path and solves for the video.
 */
package org.triscan.fastfax.receive.multipath;
