package org.triscan.formats.signal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.stream.Tape;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.signal.Text;
import org.triscan.tv.TvModes;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LineRhythm;
import org.triscan.tv.receive.track.RasterFinder;

/**
 * The true rate of a video capture card's file, whose name or header gives it only roughly. The
 * video's own line rate decides.
 */
public final class CaptureRate {
  /** Cards sample at 4, 5, 8 or 10 times NTSC's subcarrier. */
  private static final List<Double> CARD_RATES_HZ =
      Stream.of(4, 5, 8, 10).map(times -> times * 315e6 / 88).toList();

  private static final List<Double> AUDIO_RATES_HZ =
      List.of(11_025.0, 12_000.0, 16_000.0, 22_050.0, 24_000.0, 32_000.0, 44_100.0, 48_000.0);
  private static final List<Raster> RASTERS = List.of(TvModes.PAL.raster(), TvModes.NTSC.raster());
  private static final double LOOK_SECONDS = 0.045;

  /** Syncs this clear are not found in sound. */
  private static final double SURE_QUALITY = 1.2;

  private CaptureRate() {}

  /** FLAC cannot state a rate of megahertz, so by custom it holds a thousandth. */
  public static Recording ofThousandth(Recording recording, Input input) {
    double statedHz = recording.samples().format().rateHz();
    if (statedHz < 10_000 || statedHz > 65_000 || AUDIO_RATES_HZ.contains(statedHz)) {
      return recording;
    }
    double trueHz = cardRate(1000 * statedHz, 1000).orElse(1000 * statedHz);
    return changed(
        recording,
        trueHz,
        input,
        "the header holds a thousandth of the rate",
        video ->
            RasterFinder.find(video, trueHz, RASTERS)
                .filter(found -> found.quality() > SURE_QUALITY)
                .isPresent());
  }

  /** A name such as tape_28msps.u8 rounds the rate. */
  public static Recording ofRounded(Recording recording, Input input) {
    double statedHz = recording.samples().format().rateHz();
    Optional<Double> trueHz = cardRate(statedHz, 1e6);
    if (trueHz.isEmpty()) {
      return recording;
    }
    return changed(
        recording,
        trueHz.get(),
        input,
        "the name rounds the rate",
        video -> lineError(video, trueHz.get()) < lineError(video, statedHz));
  }

  private static Optional<Double> cardRate(double nearHz, double reachHz) {
    return CARD_RATES_HZ.stream().filter(hz -> Math.abs(hz - nearHz) < reachHz).findFirst();
  }

  private static double lineError(Block video, double rateHz) {
    double lineHz = LineRhythm.lineHz(video, rateHz).orElse(0);
    return RASTERS.stream()
        .mapToDouble(raster -> Math.abs(lineHz - raster.lineHz()))
        .min()
        .orElseThrow();
  }

  private static Recording changed(
      Recording recording, double trueHz, Input input, String why, Predicate<Block> fits) {
    if (recording.samples().format().complex()) {
      return recording;
    }
    Tape tape = new Tape(recording.samples());
    boolean changes = fits.test(tape.readUpTo(0, (int) (LOOK_SECONDS * trueHz)));
    if (changes) {
      input.note(why + "; its video fits " + Text.hertz(Math.rint(trueHz)));
    }
    return recording.with(
        SampleSource.of(
            SignalFormat.real(changes ? trueHz : tape.rateHz()), tape.consumedFrom(0, 0)::next));
  }
}
