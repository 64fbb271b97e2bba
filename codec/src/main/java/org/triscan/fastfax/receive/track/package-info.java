/**
 * Finds the time of every line, whatever the path. {@code SyncStrength} feeds {@code Rhythm} and
 * {@code LineTracker}, and {@code TimingFit} makes a {@code LineTiming} of their runs.
 */
package org.triscan.fastfax.receive.track;
