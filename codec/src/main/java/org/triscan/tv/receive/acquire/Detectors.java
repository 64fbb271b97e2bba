package org.triscan.tv.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Text;
import org.triscan.tv.TvMode;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.path.FrontEnd;
import org.triscan.tv.receive.track.RasterFinder;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.rf.Swing;
import org.triscan.tv.rf.VideoFilter;
import org.triscan.tv.rf.Vision;
import org.triscan.tv.rf.VisionDemodulator;
import org.triscan.tv.sound.Mts;

/** Proposes the ways in which a capture may become video, likeliest first. It decides nothing. */
record Detectors(Block capture, double rateHz, List<TvMode> modes) {
  /** AM's syncs and picture differ in power by more than this, even when the picture is black. */
  private static final double STEADY_RATIO = 1.55;

  /** Below this it cannot be AM, however weak. */
  private static final double CONSTANT_RATIO = 1.3;

  /** Each detector finds syncs of a sort in the other's signal, so the envelope has a say. */
  private static final double AGAINST_ENVELOPE_NATS = -110;

  /** The lower sideband is seldom the full one. */
  private static final double MIRRORED_NATS = -30;

  /** Emphasis hardly shows in the syncs, while needless de-emphasis tilts their tips. */
  private static final double NO_EMPHASIS_NATS = -25;

  /** One way. Its probe is made when asked for, and is empty if the video has no raster. */
  record Detector(String name, double priorNats, Supplier<Optional<VideoProbe>> probe) {}

  List<Detector> all() {
    if (!capture.complex()) {
      return eitherPolarity("composite", 0, () -> FrontEnd.NONE, raster -> true);
    }
    if (rateHz < FrontEnd.NARROW_HZ) {
      return eitherPolarity(
          "envelope", 0, () -> FrontEnd.envelope(capture, rateHz), raster -> true);
    }
    double ratio = envelopeRatio();
    boolean steady = ratio < STEADY_RATIO;
    List<Detector> all = new ArrayList<>(fm(steady ? 0 : AGAINST_ENVELOPE_NATS));
    if (ratio >= CONSTANT_RATIO) {
      all.addAll(steady ? all.size() : 0, am(steady ? AGAINST_ENVELOPE_NATS : 0));
    }
    return all;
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

  private List<Detector> eitherPolarity(
      String name, double priorNats, Supplier<FrontEnd> maker, Predicate<Raster> suits) {
    Supplier<FrontEnd> front = once(maker);
    return Stream.of(1, -1)
        .map(
            polarity ->
                new Detector(
                    name + (polarity > 0 ? "" : ", inverted"),
                    priorNats,
                    () -> {
                      Block video = front.get().apply(capture, rateHz);
                      double videoHz = front.get().rateHz(capture, rateHz);
                      return RasterFinder.find(video, videoHz, rasters(), List.of(polarity))
                          .filter(found -> suits.test(found.nominal()))
                          .flatMap(
                              found ->
                                  VideoProbe.of(
                                      video, videoHz, found, Optional.empty(), front.get(), modes));
                    }))
        .toList();
  }

  private List<Detector> fm(double priorNats) {
    Supplier<Swing> swing = once(() -> Swing.of(capture));
    List<Detector> all = new ArrayList<>();
    for (FmVideo.Emphasis emphasis :
        List.of(FmVideo.Emphasis.LINES_625, FmVideo.Emphasis.LINES_525, FmVideo.Emphasis.NONE)) {
      boolean none = emphasis == FmVideo.Emphasis.NONE;
      all.addAll(
          eitherPolarity(
              "FM, emphasis " + Text.name(emphasis),
              priorNats + (none ? NO_EMPHASIS_NATS : 0),
              () -> FrontEnd.fm(capture, rateHz, swing.get(), emphasis),
              raster -> none || emphasis == FmVideo.Emphasis.usualFor(raster)));
    }
    return all;
  }

  /** Each strong line may be the carrier: a flat colour's subcarrier can be the strongest. */
  private List<Detector> am(double priorNats) {
    List<Detector> all = new ArrayList<>();
    for (Supplier<Vision> line : Vision.candidates(capture, rateHz)) {
      Supplier<Optional<Carrier>> carrier = once(() -> carrier(line.get()));
      String name = "AM on spectral line " + (all.size() / 2 + 1);
      all.add(
          new Detector(
              name, priorNats, () -> carrier.get().flatMap(found -> tuned(found, found.vision()))));
      all.add(
          new Detector(
              name + ", other sideband",
              priorNats + MIRRORED_NATS,
              () ->
                  carrier
                      .get()
                      .filter(found -> found.vision().hidesSideband())
                      .flatMap(found -> tuned(found, found.vision().mirrored()))));
    }
    return all;
  }

  /** A vision carrier, the raster that it gives, and whether its modulation is positive. */
  private record Carrier(Vision vision, RasterFinder.Found raster, boolean positive) {}

  private Optional<Carrier> carrier(Vision vision) {
    Block video = VisionDemodulator.detect(capture, rateHz, vision, VideoFilter.SYNCS);
    double mean = Floats.mean(video.re(), 0, video.length());
    return RasterFinder.find(video, rateHz, rasters())
        .map(found -> new Carrier(vision, found, found.polarity() * mean > found.depth()));
  }

  /** Through the video filter of the system whose sound carrier is there. */
  private Optional<VideoProbe> tuned(Carrier carrier, Vision vision) {
    TvMode usual = VideoProbe.family(carrier.raster(), modes).get(0);
    Optional<RfSystem> heard =
        usual.rf().boosted()
            ? Optional.of(usual.rf())
                .filter(
                    rf ->
                        usual.has(TvMode.Feature.MTS)
                            && vision.share(Mts.CARRIER * usual.raster().lineHz(), 100e3) > 0.003)
            : vision.broadcastSystem(carrier.positive());
    RfSystem system = heard.orElse(usual.rf());
    VideoFilter filter = VideoFilter.of(vision, system, heard.isPresent());
    return VideoProbe.of(
        VisionDemodulator.detect(capture, rateHz, vision, filter),
        VisionDemodulator.rateHz(rateHz, filter),
        carrier.raster(),
        Optional.of(new Station.Radio(vision, filter)),
        FrontEnd.NONE,
        modes.stream().map(mode -> mode.with(system)).toList());
  }

  private static <T> Supplier<T> once(Supplier<T> maker) {
    List<T> made = new ArrayList<>();
    return () -> {
      if (made.isEmpty()) {
        made.add(maker.get());
      }
      return made.get(0);
    };
  }
}
