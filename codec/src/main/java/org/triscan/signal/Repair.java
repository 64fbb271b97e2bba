package org.triscan.signal;

/** The things that a receiver may undo, beyond plain demodulation. */
public enum Repair {
  /** Whistles, and other steady tones. */
  TONES,
  /** Echoes, ghosts, rooms, filters and selective fading. */
  ECHOES,
  /** An overdriven input. */
  CLIPPING,
  /** A fast automatic gain control. */
  GAIN,
  /** Drift, or a turn of the dial. */
  TUNING,
  /** Samples that were lost, repeated or inserted within a line, and lines of uneven length. */
  TIMING
}
