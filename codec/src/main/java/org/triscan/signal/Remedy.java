package org.triscan.signal;

/**
 * What a caller can change to get past a failure. A front end words it in its own terms, such as a
 * flag.
 */
public enum Remedy {
  /** Allow the existing file to be replaced. */
  REPLACE,
  /** Name each picture by its time, so that none meets a file that exists. */
  NAME_BY_TIME,
  /** State the rate of the samples. */
  STATE_RATE,
  /** If the input is raw samples, state their type and rate. */
  DESCRIBE_SAMPLES,
  /** Send the input, which is a picture. */
  ENCODE,
  /** Receive the input, which is a signal. */
  DECODE,
  /** Choose a television mode. */
  TELEVISION_MODE,
  /** Ask for RF in place of composite video. */
  RADIO_FREQUENCY
}
