package org.triscan.wefax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Denoiser;
import org.triscan.picture.Noise;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.picture.ScannedPlane;
import org.triscan.picture.Scans;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Details;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reading;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;
import org.triscan.signal.Warning;

/** Makes a picture of one chart's video. */
record Chart(Video video, Extent extent, Opening opening, int ioc, Receiving receiving) {
  /** Fewer lines than this are no chart, unless a phasing signal came before them. */
  private static final int LEAST_LINES = 32;

  private static final double BAND_LOSS = 0.06;

  /**
   * Most of the noise is finer than any picture, so it is as hard to remove as this share of white
   * noise.
   */
  private static final double STUBBORN = 0.1;

  /** The envelope's own ripple passes for this much noise. */
  private static final double RIPPLE = 3e-4;

  Optional<Reception> read() {

    Optional<Phasing> phasing = Phasing.in(video, extent, opening);
    Ruling lines =
        new Tracker(video, extent, opening)
            .rule(phasing, receiving.repairs().contains(Repair.TIMING));
    if (lines.count < (phasing.isPresent() ? 1 : LEAST_LINES)) {
      phasing.ifPresent(
          unused ->
              receiving
                  .seen()
                  .accept(new Sign("the start of a weather fax, and none of its chart", true)));
      return Optional.empty();
    }
    FaxMode mode = new FaxMode(ioc, opening.linesPerMinute(), lines.count);
    Levels levels =
        Levels.of(
            extent,
            phasing,
            IntStream.range(0, lines.count)
                .filter(lines::came)
                .boxed()
                .flatMapToDouble(y -> Arrays.stream(Stats.widen(lines.line(y, 64))))
                .toArray());
    double driftHz = phasing.map(found -> levels.driftHz(extent)).orElse(0.0);
    double followedHz = receiving.repairs().contains(Repair.TUNING) ? driftHz : 0;
    float[][] plane = new float[lines.count][];
    float[][] variance = new float[lines.count][mode.width()];
    boolean[][] known = new boolean[lines.count][mode.width()];
    double pixelHz = mode.width() / mode.lineSeconds();
    for (int y = 0; y < lines.count; y++) {
      plane[y] = lines.line(y, mode.width());
      for (int x = 0; x < mode.width(); x++) {
        Video.Cell cell = video.cellAt(lines.start(y) + (x + 0.5) * lines.period / mode.width());
        plane[y][x] =
            (float)
                Floats.clamp(
                    levels.level(plane[y][x] - followedHz * (y + 0.5) / lines.count), -0.6, 1.6);
        known[y][x] = cell.came() && !lines.isBroken(y);
        variance[y][x] =
            known[y][x]
                ? (float)
                    (Math.max(0, cell.noise() - RIPPLE)
                        * (1 + 3 * cell.noise())
                        / bandHz()
                        * pixelHz
                        / 2)
                : 0;
      }
    }
    Planes.fillGaps(plane, known, 0.5f);
    // A discriminator's noise rises with the square of the frequency, as far as the band reaches
    // from black or white.
    Noise noise =
        Noise.shaped(
            variance,
            cycles ->
                Stats.square((cycles * pixelHz + 30) / (levels.whiteHz() - levels.blackHz()))
                    * (Stats.square(video.band.lowPass(cycles * pixelHz - FaxMode.SHIFT_HZ))
                        + Stats.square(video.band.lowPass(cycles * pixelHz + FaxMode.SHIFT_HZ)))
                    / 2);
    double[] rowNoise =
        IntStream.range(0, lines.count)
            .mapToDouble(
                y ->
                    lines.came(y)
                        ? Floats.mean(variance[y], 0, mode.width())
                            * Stats.mean(noise.density())
                            * (receiving.denoise() ? STUBBORN : 1)
                        : Double.POSITIVE_INFINITY)
            .toArray();
    Scans scans = scans(new ScannedPlane(plane, variance, known), noise, receiving.denoise());
    Reception got =
        new Reception(
            mode,
            scans.develop(),
            Header.EMPTY.withSize(mode.width(), mode.height()),
            phasing.isPresent() && extent.stop().isPresent(),
            dropouts(lines),
            measure(mode, lines, levels),
            List.of(),
            levels.whiteHz() < levels.blackHz() ? List.of("from the other sideband") : List.of(),
            Details.NONE.withScans(Optional.of(scans)));
    Set<Repair> repairs = EnumSet.noneOf(Repair.class);
    if (!lines.jumps.isEmpty()) {
      repairs.add(Repair.TIMING);
    }
    if (followedHz != 0) {
      repairs.add(Repair.TUNING);
    }
    return Optional.of(
        Verdicts.judge(
            got,
            new Damage(
                rowNoise,
                receiving.denoise(),
                BAND_LOSS,
                Stats.square((driftHz - 0.9 * followedHz) / (2 * FaxMode.SHIFT_HZ)) / 3),
            repairs,
            warnings(phasing, lines, levels, driftHz),
            Verdicts.UNEXPLAINED));
  }

  private List<Warning> warnings(
      Optional<Phasing> phasing, Ruling lines, Levels levels, double driftHz) {
    List<Warning> warnings = new ArrayList<>();
    if (phasing.isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Code.INCOMPLETE,
              "no phasing signal was found, so the chart may lack its top, and its slant and left edge are told from the picture"));
    }
    if (driftHz != 0) {
      warnings.add(
          new Warning(
              Warning.Code.DISTORTED,
              "the tuning moved by "
                  + Text.number(driftHz, 0)
                  + " Hz between the phasing and the stop tone, so the shades may be off; let the receiver warm up, and leave its dial alone"));
    }
    if (phasing.isPresent() && new Tracker(video, extent, opening).stopLate(lines).isPresent()) {
      warnings.add(
          new Warning(
              Warning.Code.DISTORTED,
              "the stop tone does not begin with a line, so samples may have been lost, and rows may lie too far to one side; give the recorder a larger buffer"));
    }
    if (levels.doubtful()) {
      warnings.add(
          new Warning(
              Warning.Code.POLARITY,
              "the phasing is inverted, so this may be a negative; receive in USB, and record on past the stop tone"));
    }
    if (extent.stop().isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Code.INCOMPLETE,
              "no stop tone came after row " + lines.count + ", so the chart may lack its end"));
    }
    return warnings;
  }

  private static Scans scans(ScannedPlane lines, Noise noise, boolean denoise) {
    return new Scans(
        List.of(lines),
        planes -> {
          ScannedPlane scan = planes.get(0);
          float[][] grey =
              denoise ? Denoiser.clean(scan.values(), noise.with(scan.noise())) : scan.values();
          return new Picture(grey, Planes.copy(grey), Planes.copy(grey));
        });
  }

  private double bandHz() {
    return video.band.full() + video.band.zero();
  }

  private List<Dropout> dropouts(Ruling lines) {
    List<Dropout> all = new ArrayList<>();
    for (int y = 0, first = 0; y < lines.count; y++) {
      if (lines.jumps.containsKey(y)) {
        all.add(
            new Dropout(
                1,
                Math.max(0, y - 1),
                y,
                video.seconds(lines.start(y)),
                Math.abs(lines.jumps.get(y)) / video.rateHz));
      }
      if (lines.came(y)) {
        first = y + 1;
      } else if (y + 1 == lines.count || lines.came(y + 1)) {
        all.add(
            new Dropout(
                1,
                first,
                y,
                video.seconds(lines.start(first)),
                (y + 1 - first) * lines.period / video.rateHz));
      }
    }
    return all;
  }

  private Measurements measure(FaxMode mode, Ruling lines, Levels levels) {
    double lineSeconds = lines.period / video.rateHz;
    double firstSeconds = video.seconds(lines.start(0));
    double noise =
        Stats.median(
            video.cells.subList(video.cells.size() / 4, 3 * video.cells.size() / 4),
            Video.Cell::noise);
    double lead = extent.start().isPresent() ? FaxMode.TONE_SECONDS : 0;
    return new Measurements(
        Math.max(video.startSeconds, video.seconds(extent.from()) - lead),
        video.seconds(extent.to()) + (extent.stop().isPresent() ? FaxMode.TONE_SECONDS : 0),
        -Stats.db(noise * mode.channel().widthHz() / bandHz()),
        1e6 * (mode.lineSeconds() / lineSeconds - 1),
        (levels.blackHz() + levels.whiteHz()) / 2,
        List.of(
            new Reading(
                "line period",
                "ms",
                1000 * lineSeconds,
                1000 * mode.lineSeconds(),
                0.01 * mode.lineSeconds())),
        seconds -> {
          int y = (int) Math.floor((seconds - firstSeconds) / lineSeconds);
          return y < 0
              ? Timeline.Place.of("start and phasing")
              : y >= mode.height()
                  ? Timeline.Place.of("stop")
                  : new Timeline.Place(-1, 1, y, y, "luma");
        },
        new Trace(
            "Hz",
            mode.lineSeconds(),
            List.of("tone"),
            List.of(lines.line(lines.count * 3 / 10, mode.width()))));
  }
}
