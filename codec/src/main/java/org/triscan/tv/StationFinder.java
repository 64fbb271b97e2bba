package org.triscan.tv;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
import org.triscan.tv.front.FrontEnd;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.rf.Swing;
import org.triscan.tv.rf.VideoFilter;
import org.triscan.tv.rf.Vision;
import org.triscan.tv.rf.VisionDemodulator;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sync.RasterFinder;

/**
 * Identifies what the first few frames of a capture hold: composite video, AM or FM, and in which
 * of some modes.
 */
record StationFinder(Block capture, double rateHz, List<TvMode> modes) {
  /** Under this the syncs are as likely the picture's or the noise's. */
  private static final double LEAST_QUALITY = 0.7;

  /** What a detector needs that the envelope speaks against. */
  private static final double SURE_QUALITY = 1.3;

  /** AM's syncs and picture differ in power by more than this, even when the picture is black. */
  private static final double STEADY_RATIO = 1.55;

  /** Below this it cannot be AM, however weak. */
  private static final double CONSTANT_RATIO = 1.3;

  /** A tenth of the error that needless de-emphasis leaves, and far above what noise does. */
  private static final double LEVEL_TIPS = 2e-4;

  Optional<Station> identify() {
    if (!capture.complex() || rateHz < FrontEnd.NARROW_HZ) {
      return believed(
          through(capture.complex() ? FrontEnd.envelope(capture, rateHz) : FrontEnd.NONE));
    }
    // Each detector finds syncs of a sort in the other's signal, so the envelope says which goes
    // first.
    double ripple = envelopeRatio();
    return ripple < STEADY_RATIO
        ? believed(fm())
            .or(
                () ->
                    ripple < CONSTANT_RATIO
                        ? Optional.empty()
                        : am().filter(station -> station.raster().quality() > SURE_QUALITY))
        : believed(am())
            .or(() -> fm().filter(station -> station.raster().quality() > SURE_QUALITY));
  }

  private static Optional<Station> believed(Optional<Station> found) {
    return found.filter(station -> station.raster().quality() > LEAST_QUALITY);
  }

  /** The envelope's high power over its low. */
  private double envelopeRatio() {
    Block start = capture.slice(0, Math.min(capture.length(), 1 << 17));
    double[] powers = Stats.widen(Floats.boxMean(Blocks.powers(start), (int) (1e-6 * rateHz)));
    return Stats.quantile(powers, 0.97) / (Stats.quantile(powers, 0.03) + 1e-30);
  }

  private List<Raster> rasters() {
    return modes.stream().map(TvMode::raster).toList();
  }

  private Optional<Station> through(FrontEnd front) {
    Block video = front.apply(capture, rateHz);
    double videoHz = front.rateHz(capture, rateHz);
    Function<List<Integer>, Optional<Station>> probe =
        polarities ->
            RasterFinder.find(video, videoHz, rasters(), polarities)
                .flatMap(
                    found ->
                        new VideoProbe(video, videoHz, found, Optional.empty(), front)
                            .station(modes));
    Optional<Station> first = probe.apply(List.of(1, -1));
    // A strong ghost can make the true syncs look the worse until it is cancelled.
    return first
        .filter(
            station -> station.confidence() == 0 && station.raster().quality() < RasterFinder.GOOD)
        .flatMap(
            station ->
                probe
                    .apply(List.of(-station.raster().polarity()))
                    .filter(
                        other ->
                            other.raster().quality() + other.confidence() / 2
                                > station.raster().quality()))
        .or(() -> first);
  }

  /**
   * De-emphasis tilts the syncs' tips of a signal that had no emphasis. One that had it is level
   * there either way.
   */
  private Optional<Station> fm() {
    Optional<FrontEnd> best = Optional.empty();
    double least = Double.MAX_VALUE;
    Swing swing = Swing.of(capture);
    for (FmVideo.Emphasis emphasis : FmVideo.Emphasis.values()) {
      FrontEnd front = FrontEnd.fm(capture, rateHz, swing, emphasis);
      Block video = front.apply(capture, rateHz);
      Optional<RasterFinder.Found> found =
          RasterFinder.find(video, rateHz, rasters())
              .filter(
                  raster ->
                      emphasis == FmVideo.Emphasis.NONE
                          || emphasis == FmVideo.Emphasis.usualFor(raster.nominal()));
      double error =
          found
              .map(
                  raster ->
                      new VideoProbe(video, rateHz, raster, Optional.empty(), front).syncError()
                          / Stats.square(raster.quality()))
              .orElse(Double.MAX_VALUE);
      if (error < least) {
        least = emphasis == FmVideo.Emphasis.NONE ? Math.max(error, LEVEL_TIPS) : error;
        best = Optional.of(front);
      }
    }
    return best.flatMap(this::through);
  }

  /** A line of the spectrum taken for the vision carrier, and the raster that it gives. */
  private record Carrier(Vision vision, RasterFinder.Found raster, boolean positive) {}

  /**
   * The carrier that gives the best syncs. A flat colour's subcarrier can be the strongest line,
   * and its blanking passes for poor syncs.
   */
  private Optional<Carrier> carrier() {
    List<Carrier> tried = new ArrayList<>();
    for (Supplier<Vision> candidate : Vision.candidates(capture, rateHz)) {
      Vision vision = candidate.get();
      Block video = VisionDemodulator.detect(capture, rateHz, vision, VideoFilter.SYNCS);
      double mean = Floats.mean(video.re(), 0, video.length());
      RasterFinder.find(video, rateHz, rasters())
          .ifPresent(
              found ->
                  tried.add(new Carrier(vision, found, found.polarity() * mean > found.depth())));
      if (tried.stream().anyMatch(carrier -> carrier.raster().quality() > RasterFinder.GOOD)) {
        break;
      }
    }
    return tried.stream().max(Comparator.comparingDouble(carrier -> carrier.raster().quality()));
  }

  private Optional<Station> am() {
    return carrier()
        .filter(carrier -> carrier.raster().quality() > LEAST_QUALITY)
        .flatMap(this::eitherWayUp);
  }

  /**
   * Where noise or a narrow capture hides which sideband is the full one, the side that has the
   * colour is.
   */
  private Optional<Station> eitherWayUp(Carrier carrier) {
    Vision vision = carrier.vision();
    Optional<Station> upright = tuned(vision, carrier.raster(), carrier.positive());
    boolean doubtful =
        (vision.symmetric() || rateHz < 8e6)
            && upright.filter(station -> station.confidence() > 0).isEmpty();
    return doubtful
        ? tuned(vision.mirrored(), carrier.raster(), carrier.positive())
            .filter(station -> station.confidence() > 0)
            .or(() -> upright)
        : upright;
  }

  private Optional<Station> tuned(Vision vision, RasterFinder.Found found, boolean positive) {
    TvMode usual = VideoProbe.family(found, modes).get(0);
    Optional<RfSystem> heard =
        usual.rf().boosted()
            ? Optional.of(usual.rf())
                .filter(
                    rf ->
                        usual.has(TvMode.Feature.MTS)
                            && vision.share(Mts.CARRIER * usual.raster().lineHz(), 100e3) > 0.003)
            : vision.broadcastSystem(positive);
    RfSystem system = heard.orElse(usual.rf());
    Station.Radio radio =
        new Station.Radio(vision, VideoFilter.of(vision, system, heard.isPresent()));
    Block video = VisionDemodulator.detect(capture, rateHz, vision, radio.filter());
    return new VideoProbe(
            video,
            VisionDemodulator.rateHz(rateHz, radio.filter()),
            found,
            Optional.of(radio),
            FrontEnd.NONE)
        .station(modes.stream().map(mode -> mode.with(system)).toList());
  }
}
