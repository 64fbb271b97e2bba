/**
 * Finds the mode and places the lines. Start at {@code VisFinder} and {@code RhythmFinder}, then
 * {@code SyncPath} and {@code Timing}.
 */
package org.triscan.sstv.receive.sync;
