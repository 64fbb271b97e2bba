package org.triscan.radio;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.Tape;

/**
 * A recording heard through one {@link Demodulation}, with as much history as the longest picture
 * needs.
 */
public final class AudioChannel {
  private static final double HISTORY_SECONDS = 345;

  private final Demodulation demodulation;
  private final Tape audio;
  private final double originSeconds;
  private final KurtosisMeter kurtosis;
  private final Optional<Declipper> declipper;
  private final TreeMap<Double, Double> carriersHz = new TreeMap<>();

  /** The caller keeps the cursor near the latest time that it has asked for. */
  public AudioChannel(Cursor recording, Demodulation demodulation, double fromSeconds) {
    long first = Math.max(recording.earliest(), Math.round(fromSeconds * recording.rateHz()));
    this.demodulation = demodulation;
    originSeconds = first / recording.rateHz();
    kurtosis = new KurtosisMeter(originSeconds);
    boolean asRecorded =
        demodulation == Demodulation.AUDIO
            && !recording.format().complex()
            && recording.rateHz() >= AudioSegment.LEAST_RATE_HZ;
    SampleSource heard = demodulation.audio(recording.from(first), this::noteCarrier);
    audio = new Tape(AudioSegment.band(asRecorded ? kurtosis.watch(heard) : heard));
    declipper =
        asRecorded
            ? Optional.of(new Declipper(recording.rateHz(), originSeconds, kurtosis))
            : Optional.empty();
  }

  /**
   * Whether its tones are as they came. One sideband of IQ is tuned until its lowest tone is a
   * sync's.
   */
  public boolean keepsPitch() {
    return demodulation == Demodulation.AUDIO || demodulation == Demodulation.FM;
  }

  /** For its audio, if that is the recording itself. */
  public Optional<Declipper> declipper() {
    return declipper;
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
    kurtosis.forgetBefore(seconds - HISTORY_SECONDS);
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
