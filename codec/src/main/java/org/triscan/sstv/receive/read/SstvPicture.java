package org.triscan.sstv.receive.read;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Denoiser;
import org.triscan.picture.Picture;
import org.triscan.picture.Scans;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.View;
import org.triscan.signal.Dropout;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reading;
import org.triscan.signal.Text;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.ToneSequence;
import org.triscan.sstv.receive.track.Jump;
import org.triscan.sstv.receive.track.Timing;

/**
 * One picture whose lines have been placed: its pixels and its measurements.
 *
 * @param located the jumps whose lines are to be mended
 * @param ruled whether the user placed the lines, so that one without a sync is no gap
 */
public record SstvPicture(
    AudioSegment audio, SstvMode mode, Timing timing, List<Jump> located, boolean ruled) {
  /**
   * Above this noise density, about 13 dB SNR in 3 kHz, a second pass guided by the first is worth
   * its time.
   */
  private static final double GUIDED_NOISE = 1.7e-5;

  /**
   * Below this density, about 45 dB SNR, what the syncs show is their own ringing, and the picture
   * is left as it came.
   */
  private static final double CLEAN_NOISE = 1e-8;

  /** Above this density, about 2 dB SNR, a line's phase cannot be followed without a guide. */
  private static final double FAINT_NOISE = 2e-4;

  private static final int SAMPLED_PAIRS = 48;

  /** A picture, with the variance that noise gave each of its rows. */
  public record Read(Picture picture, Scans scans, double[] rowNoise, boolean denoised) {}

  public Read read(boolean mayDenoise, Optional<Range> range, Workers workers) {
    boolean denoise = mayDenoise && Stats.quantile(timing.noise(), 0.99) > CLEAN_NOISE;
    boolean noisy = Stats.quantile(timing.noise(), 0.75) > GUIDED_NOISE;
    Demodulator demodulator = new Demodulator(audio, mode, timing);
    // Clean lines are done before their code is optimized, and until then threads only slow each
    // other.
    Canvas canvas = canvas(demodulator, noisy ? workers : Workers.NONE, entry -> Optional.empty());
    if (denoise && Stats.quantile(timing.noise(), 0.9) > FAINT_NOISE) {
      Canvas unguided = canvas;
      CoarseGuide coarse = new CoarseGuide(audio, mode, timing, workers);
      double[] noise = Stats.runningMedian(timing.noise(), 10);
      canvas =
          canvas(
              demodulator,
              workers,
              entry ->
                  noise[entry] > FAINT_NOISE / 2
                      ? Optional.of(
                          coarse.line(entry, unguided.isOdd(timing.lines()[entry]), noise[entry]))
                      : Optional.empty());
    }
    if (denoise && noisy) {
      Canvas rough = canvas;
      List<float[][]> guide = rough.planes(Denoiser::rough, workers);
      canvas =
          canvas(
              demodulator,
              workers,
              entry -> Optional.of(rough.tones(guide, timing.lines()[entry])));
    }
    Scans scans = canvas.scans(denoise, range, workers);
    Picture picture = scans.develop();
    if (!mode.hasVis()) {
      // The long sync took the place of the first row's start.
      picture
          .planes()
          .forEach(plane -> System.arraycopy(plane[1], 0, plane[0], 0, mode.width() / 2));
    }
    return new Read(picture, scans, canvas.rowNoise(), denoise);
  }

  /**
   * The rows that came, as a plain demodulator gives them. Only some runs of lines are read, which
   * is enough to compare two readings by.
   */
  public List<float[][]> plainPlanes(Workers workers) {
    Demodulator demodulator = new Demodulator(audio, mode, timing);
    int pairs = Math.min(SAMPLED_PAIRS, timing.lines().length / 3);
    List<List<float[][]>> scans =
        workers.map(
            pairs,
            k -> {
              int entry = (int) ((k + 0.5) * (timing.lines().length - 2) / pairs);
              float[][] upper = demodulator.line(entry, 0, Optional.empty()).scans();
              float[][] lower =
                  demodulator
                      .line(entry + (mode.has(SstvMode.Kind.CR_OR_CB) ? 2 : 1), 0, Optional.empty())
                      .scans();
              return IntStream.range(0, upper.length)
                  .filter(part -> mode.line().get(part).kind().isScan())
                  .mapToObj(part -> new float[][] {upper[part], lower[part]})
                  .toList();
            });
    return scans.stream().flatMap(List::stream).toList();
  }

  private Canvas canvas(
      Demodulator demodulator, Workers workers, IntFunction<Optional<ToneSequence>> guide) {
    Splicer.Reader reader = (entry, late) -> demodulator.line(entry, late, guide.apply(entry));
    List<Demodulator.Line> lines =
        workers.map(timing.lines().length, entry -> reader.line(entry, 0));
    located.forEach(jump -> new Splicer(mode, timing, reader).mend(jump, lines));
    gaps().forEach(gap -> gap.blank(lines, mode, timing));
    return new Canvas(mode, timing, lines, demodulator);
  }

  /** Each jump of the timing, at its place within its line. */
  public List<Jump> locateJumps() {
    Demodulator demodulator = new Demodulator(audio, mode, timing);
    Splicer splicer =
        new Splicer(mode, timing, (entry, late) -> demodulator.line(entry, late, Optional.empty()));
    return Jump.of(timing, mode).stream().map(splicer::located).toList();
  }

  public double endSeconds() {
    return Math.min(
        audio.endSeconds(),
        timing.starts()[timing.starts().length - 1] + mode.lineSeconds() * timing.stretch());
  }

  /** In the recording's terms, given the view and what was taken out of the tuning. */
  public Measurements measure(double startSeconds, View view, Curve driftHz) {
    double lineMs = 1000 * mode.lineSeconds();
    int shown = timing.starts().length * 3 / 10;
    Block z =
        audio.tuned(
            timing.starts()[shown],
            (int) (mode.lineSeconds() * audio.rateHz()),
            SstvMode.CENTRE_HZ);
    float[] hz = new float[z.length() - 1];
    for (int i = 0; i < hz.length; i++) {
      hz[i] =
          (float)
              (SstvMode.CENTRE_HZ
                  + Complex.correlation(z, i + 1, z, i, 1).turns() * audio.rateHz());
    }
    double[] offsets = timing.offsetsHz().clone();
    Arrays.setAll(offsets, i -> offsets[i] + driftHz.at(timing.starts()[i]));
    double centreHz = SstvMode.CENTRE_HZ + Stats.median(offsets);
    List<Reading> readings =
        List.of(
            new Reading(
                "line period",
                "ms",
                lineMs * timing.stretch() / view.scale(),
                lineMs,
                lineMs * 1e-4),
            new Reading(
                "sync tone",
                "Hz",
                view.recordedHz(
                    centreHz - (SstvMode.CENTRE_HZ - SstvMode.SYNC_HZ) * timing.toneScale()),
                SstvMode.SYNC_HZ,
                10),
            new Reading(
                "tuning drift",
                "Hz",
                Stats.quantile(offsets, 0.95) - Stats.quantile(offsets, 0.05),
                0,
                10));
    return new Measurements(
        Math.max(0, startSeconds / view.scale()),
        endSeconds() / view.scale(),
        -Stats.db(Stats.median(timing.noise()) * mode.channel().widthHz() + 1e-10),
        (view.scale() / timing.stretch() - 1) * 1e6,
        view.recordedHz(centreHz),
        readings,
        timeline(mode, timing, view.scale()),
        new Trace(
            "Hz",
            mode.lineSeconds(),
            List.of("tone"),
            List.of(Floats.boxMean(hz, (int) (0.0005 * audio.rateHz())))));
  }

  /** The gaps in the signal and the recorder's jumps, in the recording's time. */
  public List<Dropout> dropouts(View view) {
    double toSync = mode.start(mode.syncPart());
    Stream<Dropout> jumps =
        (located.isEmpty() ? Jump.of(timing, mode) : located)
            .stream()
                .map(
                    jump ->
                        dropout(
                            timing.lines()[jump.entry()],
                            Math.max(
                                timing.lines()[jump.entry()],
                                timing.lines()[jump.entry() + 1] - (toSync > 0 ? 0 : 1)),
                            timing.starts()[jump.entry()] + toSync + jump.atSeconds(),
                            Math.abs(jump.lateSeconds()),
                            view));
    Stream<Dropout> gaps =
        gaps().stream()
            .map(
                gap ->
                    dropout(
                        timing.lines()[gap.firstEntry()],
                        timing.lines()[gap.lastEntry()],
                        gap.fromSeconds(),
                        gap.toSeconds() - gap.fromSeconds(),
                        view));
    return Stream.concat(jumps, gaps)
        .sorted(Comparator.comparingDouble(Dropout::startSeconds))
        .toList();
  }

  private List<Gaps.Gap> gaps() {
    return ruled ? List.of() : Gaps.of(audio, mode, timing);
  }

  private Dropout dropout(
      int firstLine, int lastLine, double startSeconds, double seconds, View view) {
    return new Dropout(
        1,
        firstLine * mode.rowsPerLine(),
        (lastLine + 1) * mode.rowsPerLine() - 1,
        startSeconds / view.scale(),
        seconds / view.scale());
  }

  private static Timeline timeline(SstvMode mode, Timing timing, double scale) {
    return recorded -> {
      double seconds = recorded * scale;
      int found = Arrays.binarySearch(timing.starts(), seconds);
      int entry = found >= 0 ? found : -found - 2;
      double along = entry < 0 ? 0 : (seconds - timing.starts()[entry]) / timing.stretch();
      if (entry < 0 || (entry == timing.starts().length - 1 && along > mode.lineSeconds())) {
        return Timeline.Place.of(entry < 0 ? "VIS" : "after the last line");
      }
      int part = mode.line().size() - 1;
      while (mode.start(part) > along) {
        part--;
      }
      SstvMode.Kind kind = mode.line().get(part).kind();
      int line = timing.lines()[entry];
      String name =
          kind == SstvMode.Kind.NEXT_LUMA
              ? "luma"
              : kind.isScan() ? Text.name(kind) : part == mode.syncPart() ? "sync" : "porch";
      return new Timeline.Place(
          -1, 1, line, line * mode.rowsPerLine() + (kind == SstvMode.Kind.NEXT_LUMA ? 1 : 0), name);
    };
  }
}
