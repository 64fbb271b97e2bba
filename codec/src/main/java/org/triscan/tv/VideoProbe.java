package org.triscan.tv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Recycler;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Stats;
import org.triscan.tv.color.ColorReceiver;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.front.FlatParts;
import org.triscan.tv.front.FrontEnd;
import org.triscan.tv.front.Ghosts;
import org.triscan.tv.front.Tones;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.sync.FrameReader;
import org.triscan.tv.sync.LockedFrame;
import org.triscan.tv.sync.RasterFinder;
import org.triscan.tv.sync.RawFrame;
import org.triscan.tv.sync.TimeBase;

/**
 * A few frames of video whose raster is known, from which its tones, ghosts, colour and levels are
 * learnt.
 */
record VideoProbe(
    Block video,
    double rateHz,
    RasterFinder.Found found,
    Optional<Station.Radio> radio,
    FrontEnd front) {
  /** Video may stand this far above white before the syncs are taken to be short. */
  private static final double OVER_WHITE = 1.12;

  /** Bursts this strong, beside the nominal ones, are colour even if they do not agree. */
  private static final double UNLOCKED_GAIN = 0.4;

  static List<TvMode> family(RasterFinder.Found found, List<TvMode> modes) {
    return modes.stream().filter(mode -> mode.raster().lines() == found.nominal().lines()).toList();
  }

  /** The first frame that has most of its rows, or else the fullest. A scrap may be misplaced. */
  private Optional<RawFrame> frame() {
    FrameReader reader = new FrameReader(SampleSource.of(rateHz, video), found, new Recycler());
    Optional<RawFrame> best = reader.next();
    for (Optional<RawFrame> next = best;
        next.isPresent() && rows(best.orElseThrow()) < 0.6 * found.raster().height(); ) {
      next = reader.next();
      best = next.isPresent() && rows(next.get()) > rows(best.orElseThrow()) ? next : best;
    }
    return best;
  }

  private long rows(RawFrame frame) {
    return IntStream.range(0, found.raster().height())
        .filter(row -> frame.present()[found.raster().lineOf(row)])
        .count();
  }

  /** How far the syncs' tips, on average, are from level, beside their depth. */
  double syncError() {
    return frame()
        .map(frame -> FlatParts.of(frame, found.raster()).slope() / Stats.square(found.depth()))
        .orElse(Double.MAX_VALUE);
  }

  private VideoProbe then(Function<FlatParts, FrontEnd> learner) {
    FrontEnd stage =
        frame()
            .map(frame -> learner.apply(FlatParts.of(frame, found.raster())))
            .orElse(FrontEnd.NONE);
    if (stage.equals(FrontEnd.NONE)) {
      return this;
    }
    Block better = stage.apply(video, rateHz);
    return RasterFinder.find(better, rateHz, List.of(found.nominal()))
        .filter(again -> again.quality() > found.quality() - 0.1)
        .map(again -> new VideoProbe(better, rateHz, again, radio, front.then(stage)))
        .orElse(this);
  }

  Optional<Station> station(List<TvMode> modes) {
    // An echo carries the subcarrier into the syncs, where it would pass for a tone.
    VideoProbe direct = then(Ghosts::find);
    VideoProbe quiet = direct.then(parts -> Tones.find(parts, found.depth()));
    // And a tone may have hidden an echo.
    boolean again = direct.front.equals(front) && !quiet.front.equals(front);
    return (again ? quiet.then(Ghosts::find) : quiet).withColor(modes);
  }

  /**
   * The colour system whose bursts these are. Without any, the picture is black and white in the
   * raster's usual mode.
   */
  private Optional<Station> withColor(List<TvMode> modes) {
    Optional<LockedFrame> plain = lock(TimeBase.Hints.NONE);
    if (plain.isEmpty()) {
      return Optional.empty();
    }
    List<Station> all = new ArrayList<>();
    family(found, modes).forEach(mode -> all.add(station(mode, plain.get())));
    if (all.stream().allMatch(station -> station.confidence() < 0.7)) {
      // A tape's bursts agree only once the time base has tied them to the lines.
      for (TvMode mode : family(found, modes)) {
        lock(hints(mode, 1)).ifPresent(frame -> all.add(station(mode, frame)));
      }
    }
    Station best =
        all.stream().reduce((a, b) -> b.confidence() > a.confidence() ? b : a).orElseThrow();
    TvMode mode =
        best.confidence() == 0
            ? best.mode()
            : best.mode()
                .with(
                    best.mode()
                        .color()
                        .identified(
                            best.mode().raster(),
                            best.hints().whiteGain() == 1 && plain.get().noise() <= best.noise()
                                ? plain.get()
                                : lock(best.hints()).orElseThrow()));
    return Optional.of(
        new Station(
            mode,
            found,
            radio,
            front,
            best.hints(),
            best.noise(),
            best.confidence(),
            all.stream().anyMatch(Station::hasBursts)));
  }

  private Optional<LockedFrame> lock(TimeBase.Hints hints) {
    TimeBase timeBase = new TimeBase(found.raster(), rateHz, radio.isPresent(), hints);
    return frame().map(frame -> timeBase.lock(frame, new Recycler()));
  }

  private static TimeBase.Hints hints(TvMode mode, double whiteGain) {
    return new TimeBase.Hints(
        mode.color().hasBurst() && mode.raster().fields() > 1
            ? OptionalDouble.of(mode.color().subcarrierHz())
            : OptionalDouble.empty(),
        whiteGain);
  }

  private Station station(TvMode nominal, LockedFrame frame) {
    Raster raster =
        found.raster().fields() == 1
            ? nominal.raster().progressive(found.raster().lines(), found.raster().lineHz())
            : nominal.raster();
    ColorReceiver.Bursts bursts = nominal.color().receiver(raster, PmDetector.PLL, 0).lock(frame);
    // A console's subcarrier is not tied to its line rate, and the bursts measure their ratio
    // better than the syncs do.
    if (raster.fields() == 1 && bursts.present()) {
      raster =
          nominal
              .raster()
              .progressive(
                  raster.lines(),
                  raster.lineHz() / (1 + bursts.offsetHz() / nominal.color().subcarrierHz()));
    }
    TvMode mode = nominal.with(raster);
    double gain = whiteGain(frame, bursts);
    return new Station(
        mode,
        found,
        radio,
        front,
        hints(mode, gain),
        frame.noise() / (gain * gain),
        bursts.present() ? bursts.confidence() : 0,
        bursts.gain() > UNLOCKED_GAIN + 3 * Math.sqrt(frame.noise()));
  }

  /**
   * An overdriven amplifier squashes the syncs and leaves the rest. The burst, or a picture that
   * stands above white, shows by how much.
   */
  private static double whiteGain(LockedFrame frame, ColorReceiver.Bursts bursts) {
    int cell = 24;
    double peak =
        Stats.quantile(
                IntStream.range(0, frame.rows().length / 8)
                    .mapToObj(k -> frame.rows()[8 * k])
                    .flatMapToDouble(
                        row ->
                            IntStream.range(0, row.length / cell)
                                .mapToDouble(k -> Floats.mean(row, k * cell, (k + 1) * cell)))
                    .toArray(),
                0.995)
            - Math.sqrt(frame.noise());

    double byBurst = bursts.present() && bursts.gain() > OVER_WHITE ? bursts.gain() : 1;
    return peak < OVER_WHITE ? byBurst : Math.max(peak, byBurst);
  }
}
