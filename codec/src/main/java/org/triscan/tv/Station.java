package org.triscan.tv;

import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Floats;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.tv.color.ColorReceiver;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.rf.VideoFilter;
import org.triscan.tv.rf.Vision;
import org.triscan.tv.rf.VisionDemodulator;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sync.FrameReader;
import org.triscan.tv.sync.LockedFrame;
import org.triscan.tv.sync.RasterFinder;
import org.triscan.tv.sync.TimeBase;

/**
 * A television signal as identified.
 *
 * @param noise its variance in the video, in units of white
 */
record Station(
    TvMode mode,
    RasterFinder.Found raster,
    Optional<Radio> radio,
    double noise,
    double confidence) {
  /** How an RF capture becomes video. */
  record Radio(Vision vision, VideoFilter filter) {}

  /** Identifies what the first few frames of a capture hold, among the given modes. */
  static Optional<Station> identify(Block capture, double rateHz, List<TvMode> modes) {
    List<Raster> rasters = modes.stream().map(TvMode::raster).toList();
    if (!capture.complex()) {
      return RasterFinder.find(capture, rateHz, rasters)
          .flatMap(
              found -> withColor(SampleSource.of(rateHz, capture), found, Optional.empty(), modes));
    }
    for (Vision vision : Vision.candidates(capture, rateHz)) {
      Block video =
          new VisionDemodulator(
                  SampleSource.of(rateHz, capture), vision, VideoFilter.SYNCS, false, Workers.NONE)
              .video()
              .readAll();
      Optional<RasterFinder.Found> found = RasterFinder.find(video, rateHz, rasters);
      if (found.isPresent()) {
        boolean positive =
            found.get().polarity() * Floats.mean(video.re(), 0, video.length())
                > found.get().depth();
        Optional<Station> upright = tuned(capture, vision, found.get(), positive, modes);
        // Where noise hides which sideband is the full one, the side that has the colour is.
        boolean doubtful =
            vision.symmetric() && upright.filter(station -> station.confidence() > 0).isEmpty();
        return doubtful
            ? tuned(capture, vision.mirrored(), found.get(), positive, modes)
                .filter(station -> station.confidence() > 0)
                .or(() -> upright)
            : upright;
      }
    }
    return Optional.empty();
  }

  private static Optional<Station> tuned(
      Block capture,
      Vision vision,
      RasterFinder.Found found,
      boolean positive,
      List<TvMode> modes) {
    TvMode usual = family(found, modes).get(0);
    Optional<RfSystem> heard =
        usual.rf().boosted()
            ? Optional.of(usual.rf())
                .filter(
                    rf ->
                        usual.has(TvMode.Feature.MTS)
                            && vision.share(Mts.CARRIER * usual.raster().lineHz(), 100e3) > 0.003)
            : vision.broadcastSystem(positive);
    RfSystem system = heard.orElse(usual.rf());
    Radio radio = new Radio(vision, VideoFilter.of(vision, system, heard.isPresent()));
    SampleSource video =
        new VisionDemodulator(
                SampleSource.of(vision.spectrum().rateHz(), capture),
                vision,
                radio.filter(),
                false,
                Workers.NONE)
            .video();
    return withColor(
        video, found, Optional.of(radio), modes.stream().map(mode -> mode.with(system)).toList());
  }

  private static List<TvMode> family(RasterFinder.Found found, List<TvMode> modes) {
    return modes.stream().filter(mode -> mode.raster().lines() == found.nominal().lines()).toList();
  }

  /**
   * The colour system whose bursts these are. Without any, the picture is black and white in the
   * raster's usual mode.
   */
  private static Optional<Station> withColor(
      SampleSource video, RasterFinder.Found found, Optional<Radio> radio, List<TvMode> modes) {
    FrameReader reader = new FrameReader(video, found);
    TimeBase timeBase = new TimeBase(found.raster(), video.format().rateHz(), radio.isPresent());
    Optional<LockedFrame> first = reader.next().map(timeBase::lock);
    Optional<LockedFrame> best =
        first
            .filter(frame -> frame.validRows() > 100)
            .or(() -> reader.next().map(timeBase::lock).filter(frame -> frame.validRows() > 20))
            .or(() -> first);
    return best.map(
        frame ->
            family(found, modes).stream()
                .map(
                    nominal -> {
                      Raster raster =
                          found.raster().fields() == 1
                              ? nominal
                                  .raster()
                                  .progressive(found.raster().lines(), found.raster().lineHz())
                              : nominal.raster();
                      ColorReceiver.Bursts bursts =
                          nominal
                              .color()
                              .receiver(raster, PmDetector.PLL, 0)
                              .lock(frame.rows(), frame.valid());
                      // A console's subcarrier is not tied to its line rate, and the bursts measure
                      // their ratio better than the syncs do.
                      if (raster.fields() == 1 && bursts.present()) {
                        raster =
                            nominal
                                .raster()
                                .progressive(
                                    raster.lines(),
                                    raster.lineHz()
                                        / (1 + bursts.offsetHz() / nominal.color().subcarrierHz()));
                      }
                      return new Station(
                          nominal.with(raster),
                          found,
                          radio,
                          frame.noise(),
                          bursts.present() ? bursts.confidence() : 0);
                    })
                .reduce((a, b) -> b.confidence() > a.confidence() ? b : a)
                .orElseThrow());
  }
}
