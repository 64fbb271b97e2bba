package org.triscan.tv.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Recycler;
import org.triscan.tv.TvMode;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.color.ColorReceiver;
import org.triscan.tv.receive.color.ColorReceivers;
import org.triscan.tv.receive.path.FrontEnd;
import org.triscan.tv.receive.path.Residue;
import org.triscan.tv.receive.track.FrameReader;
import org.triscan.tv.receive.track.LockedFrame;
import org.triscan.tv.receive.track.RasterFinder;
import org.triscan.tv.receive.track.RawFrame;
import org.triscan.tv.receive.track.TimeBase;

/**
 * A few frames of video whose raster is known. Its colour system and levels are measured on one of
 * them.
 */
record VideoProbe(
    Block video,
    double rateHz,
    RasterFinder.Found found,
    RawFrame frame,
    Optional<Station.Radio> radio,
    FrontEnd front,
    List<TvMode> modes) {
  /** Video may stand this far above white before the syncs are taken to be short. */
  private static final double OVER_WHITE = 1.12;

  /** Where the burst stands as high as the picture, this much is enough. */
  private static final double SYNC_TOLERANCE = 1.03;

  /** Bursts this strong, beside the nominal ones, are colour even if they do not agree. */
  private static final double UNLOCKED_GAIN = 0.4;

  static List<TvMode> family(RasterFinder.Found found, List<TvMode> modes) {
    return modes.stream().filter(mode -> mode.raster().lines() == found.nominal().lines()).toList();
  }

  /**
   * Takes the first frame that has most of its rows, or else the fullest. A scrap may be misplaced.
   */
  static Optional<VideoProbe> of(
      Block video,
      double rateHz,
      RasterFinder.Found found,
      Optional<Station.Radio> radio,
      FrontEnd front,
      List<TvMode> modes) {
    Raster raster = found.raster();
    FrameReader reader = new FrameReader(SampleSource.of(rateHz, video), found, new Recycler());
    Optional<RawFrame> best = reader.next();
    for (Optional<RawFrame> next = best;
        next.isPresent() && rows(best.orElseThrow(), raster) < 0.6 * raster.height(); ) {
      next = reader.next();
      best =
          next.isPresent() && rows(next.get(), raster) > rows(best.orElseThrow(), raster)
              ? next
              : best;
    }
    return best.map(frame -> new VideoProbe(video, rateHz, found, frame, radio, front, modes));
  }

  private static long rows(RawFrame frame, Raster raster) {
    return IntStream.range(0, raster.height())
        .filter(row -> frame.present()[raster.lineOf(row)])
        .count();
  }

  /** The same video through one more stage, with its syncs found afresh. */
  Optional<VideoProbe> then(FrontEnd stage) {
    Block after = stage.apply(video, rateHz);
    return RasterFinder.find(after, rateHz, List.of(found.nominal()))
        .flatMap(again -> of(after, rateHz, again, radio, front.then(stage), modes));
  }

  /**
   * The colour system whose bursts these are. Without any, the picture is black and white in the
   * raster's usual mode.
   */
  Station station() {
    LockedFrame plain = lock(TimeBase.Hints.NONE);
    List<Station> all = new ArrayList<>();
    family(found, modes).forEach(mode -> all.add(station(mode, plain)));
    if (all.stream().allMatch(station -> station.confidence() < 0.7)) {
      // A tape's bursts agree only once the time base has tied them to the lines.
      family(found, modes).forEach(mode -> all.add(station(mode, lock(hints(mode, 1)))));
    }
    Station best =
        all.stream().reduce((a, b) -> b.confidence() > a.confidence() ? b : a).orElseThrow();
    TvMode mode =
        best.confidence() == 0
            ? best.mode()
            : best.mode()
                .with(
                    ColorReceivers.variant(
                        best.mode().color(),
                        best.mode().raster(),
                        best.hints().whiteGain() == 1 && plain.noise() <= best.noise()
                            ? plain
                            : lock(best.hints())));
    return new Station(
        mode,
        found,
        radio,
        front,
        best.hints(),
        best.noise(),
        best.confidence(),
        all.stream().anyMatch(Station::hasBursts),
        Residue.NONE);
  }

  /** The time base corrects the samples in place, so it gets a copy. */
  private LockedFrame lock(TimeBase.Hints hints) {
    RawFrame copy =
        new RawFrame(
            frame.video().slice(0, frame.video().length()),
            frame.origin(),
            rateHz,
            frame.starts(),
            frame.found(),
            frame.present(),
            frame.doubtful());
    return new TimeBase(found.raster(), rateHz, radio.isPresent(), hints)
        .lock(copy, new Recycler());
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
    ColorReceiver.Bursts bursts =
        ColorReceivers.of(nominal.color(), raster, PmDetector.PLL, 0).lock(frame);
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
    // The frame was scaled by the levels of the raster's usual mode.
    double gain = whiteGain(frame, bursts, raster.levels().sync() / found.raster().levels().sync());
    return new Station(
        mode,
        found,
        radio,
        front,
        hints(mode, gain),
        frame.noise() / (gain * gain),
        bursts.present() ? bursts.confidence() : 0,
        bursts.gain() > UNLOCKED_GAIN + 3 * Math.sqrt(frame.noise()),
        Residue.NONE);
  }

  /**
   * An overdriven amplifier squashes the syncs and leaves the rest. The burst, or a picture that
   * stands above white, shows by how much.
   */
  private static double whiteGain(LockedFrame frame, ColorReceiver.Bursts bursts, double scale) {
    int cell = 24;
    double peak =
        scale
                * Stats.quantile(
                    IntStream.range(0, frame.rows().length / 8)
                        .mapToObj(k -> frame.rows()[8 * k])
                        .flatMapToDouble(
                            row ->
                                IntStream.range(0, row.length / cell)
                                    .mapToDouble(k -> Floats.mean(row, k * cell, (k + 1) * cell)))
                        .toArray(),
                    0.995)
            - Math.sqrt(frame.noise());

    double burst = bursts.present() ? scale * bursts.gain() : 1;
    double either = Math.max(peak, burst);
    double both = Math.min(peak, burst);
    return either > OVER_WHITE ? either : both > SYNC_TOLERANCE ? both : 1;
  }
}
