package org.triscan.radio;

import java.util.List;
import java.util.TreeMap;
import org.triscan.dsp.BandFilter;
import org.triscan.dsp.Cursor;
import org.triscan.dsp.Decimator;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Stats;
import org.triscan.dsp.Tape;

/**
 * A recording heard through one {@link Demodulation}, with as much history as the longest picture
 * needs.
 */
public final class AudioChannel {
  private static final double HISTORY_SECONDS = 345;

  private final Tape audio;
  private final double originSeconds;
  private final TreeMap<Double, Double> carriersHz = new TreeMap<>();

  /** The caller keeps the cursor near the latest time that it has asked for. */
  public AudioChannel(Cursor recording, Demodulation demodulation, double fromSeconds) {
    long first = Math.max(recording.earliest(), Math.round(fromSeconds * recording.rateHz()));
    originSeconds = first / recording.rateHz();
    // A DC offset and hum are cut here, before they can outweigh the signal.
    Slope low = new Slope(200, 30);
    Slope high = new Slope(4850, 5130);
    audio =
        new Tape(
            new BandFilter(
                Decimator.keeping(
                    high.full(), demodulation.audio(recording.from(first), this::noteCarrier)),
                AudioSegment.CENTRE_HZ,
                hz -> low.at(AudioSegment.CENTRE_HZ + hz) * high.at(AudioSegment.CENTRE_HZ + hz),
                200,
                AudioSegment.LEAST_RATE_HZ));
  }

  double originSeconds() {
    return originSeconds;
  }

  /** As much of a stretch as the recording has. */
  public AudioSegment between(double from, double to) {
    long first = Math.max(audio.start(), (long) ((from - originSeconds) * audio.rateHz()));
    long end = (long) ((to - originSeconds) * audio.rateHz());
    return new AudioSegment(
        audio.readUpTo(first, (int) Math.max(0, end - first)),
        audio.rateHz(),
        originSeconds + first / audio.rateHz());
  }

  public boolean reaches(double seconds) {
    return audio.reaches((long) ((seconds - originSeconds) * audio.rateHz()));
  }

  public void forgetLongBefore(double seconds) {
    carriersHz.headMap(seconds - HISTORY_SECONDS).clear();
    audio.release((long) ((seconds - HISTORY_SECONDS - originSeconds) * audio.rateHz()));
  }

  private void noteCarrier(double hz) {
    carriersHz.put(
        (carriersHz.isEmpty() ? originSeconds : carriersHz.lastKey()) + Afc.PIECE_SECONDS, hz);
  }

  /** Where the station's carrier was in the recording, sent or not, over a stretch. */
  public double carrierHz(double from, double to) {
    return Stats.median(List.copyOf(carriersHz.subMap(from, to).values()), hz -> hz);
  }
}
