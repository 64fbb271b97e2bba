package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Mixer;

/**
 * A way to hear audio that was recorded wrongly. Times in a view are the transmitter's.
 *
 * @param scale how much faster and higher the recording plays than it was sent
 * @param mirrored whether it came from the wrong sideband
 */
public record View(double scale, boolean mirrored) {
  public static final View PLAIN = new View(1, false);

  /** A mirrored tone and its true pitch add up to about this. What is left is mistuning. */
  private static final double MIRROR_HZ = 3500;

  /** Where a frequency of the recording lies in this view. */
  public double hz(double recordedHz) {
    return (mirrored ? MIRROR_HZ - recordedHz : recordedHz) / scale;
  }

  public double recordedHz(double hz) {
    return mirrored ? MIRROR_HZ - hz * scale : hz * scale;
  }

  public View faster(double ratio) {
    return new View(scale * ratio, mirrored);
  }

  /** Takes over the segment's samples. */
  public AudioSegment of(AudioSegment recorded) {
    Block samples = recorded.samples();
    if (mirrored) {
      samples.conjugate();
    }
    double rateHz = recorded.rateHz() / scale;
    Mixer.rotate(samples, 0, (hz(AudioSegment.CENTRE_HZ) - AudioSegment.CENTRE_HZ) / rateHz);
    return new AudioSegment(samples, rateHz, recorded.startSeconds() * scale);
  }

  /** Leaves the segment as it is. */
  public AudioSegment copyOf(AudioSegment recorded) {
    return of(recorded.with(recorded.samples().slice(0, recorded.samples().length())));
  }

  public AudioSegment between(AudioChannel channel, double from, double to) {
    return of(channel.between(from / scale, to / scale));
  }
}
