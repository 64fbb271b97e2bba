package org.triscan.tv.sync;

/**
 * The video of one frame, or of as much of it as there is, with its lines roughly placed.
 *
 * @param samples the video with its syncs going down, from sample {@code origin} of the recording
 * @param starts where each line of the frame starts in {@code samples}
 * @param found which lines have a sync
 * @param present which lines were received, whether or not they have one
 * @param doubtful whether its vertical syncs were missing or not where they were due
 */
public record RawFrame(
    float[] samples,
    long origin,
    double rateHz,
    double[] starts,
    boolean[] found,
    boolean[] present,
    boolean doubtful) {}
