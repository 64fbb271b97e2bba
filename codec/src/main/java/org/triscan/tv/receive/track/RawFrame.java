package org.triscan.tv.receive.track;

import org.triscan.dsp.Block;

/**
 * The video of one frame, or of as much of it as there is, with its lines roughly placed.
 *
 * @param video with its syncs going down, from sample {@code origin} of the recording
 * @param starts where each line of the frame starts in {@code video}
 * @param found which lines have a sync
 * @param present which lines were received, whether or not they have one
 * @param doubtful whether its vertical syncs were missing or not where they were due
 */
public record RawFrame(
    Block video,
    long origin,
    double rateHz,
    double[] starts,
    boolean[] found,
    boolean[] present,
    boolean doubtful) {
  /** The video's array, which is silent past its end. */
  public float[] samples() {
    return video.re();
  }
}
