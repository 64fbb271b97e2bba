package org.triscan.tv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.color.ColorReceiver;
import org.triscan.tv.rf.VisionDemodulator;
import org.triscan.tv.sync.FrameReader;
import org.triscan.tv.sync.LockedFrame;
import org.triscan.tv.sync.RawFrame;
import org.triscan.tv.sync.TimeBase;

/**
 * Reads a station's frames in order. Locking and separating run on the workers; each frame waits
 * for those that it looks at.
 */
final class FramePipeline {
  private final TvMode mode;
  private final Workers workers;
  private final Optional<VisionDemodulator> demodulator;
  private final FrameReader reader;
  private final TimeBase timeBase;
  private final ColorReceiver color;
  private final MotionDetector motion;
  private final FrameDecoder decoder;
  private final SideBands sideBands;
  private final int reach;
  private final double rateHz;
  private final List<CompletableFuture<Frame>> window = new ArrayList<>();
  private final Supplier<Optional<FrameDecoder.Decoded>> decoded;
  private int current = -1;
  private long read;
  private boolean wantSound = true;
  private boolean wantData;

  /** Takes the signal from {@code leadSeconds} before where the station was identified. */
  FramePipeline(
      SampleSource signal,
      Station station,
      double leadSeconds,
      TvOptions options,
      Workers workers) {
    this.workers = workers;
    mode =
        options.linear()
            ? station.mode().with(station.mode().color().varied(true, true))
            : station.mode();
    if (!options.separator().suits(mode)) {
      throw TriscanException.usage(
          mode.name()
              + " has no "
              + Text.name(options.separator())
              + " separator; use adaptive, frame, spatial or notch");
    }
    demodulator =
        station
            .radio()
            .map(
                radio ->
                    new VisionDemodulator(signal, radio.vision(), radio.filter(), true, workers));
    SampleSource video =
        station.front().video().apply(demodulator.map(VisionDemodulator::video).orElse(signal));
    rateHz = video.format().rateHz();
    reader = new FrameReader(video, station.raster().earlier(leadSeconds));
    timeBase = new TimeBase(mode.raster(), rateHz, demodulator.isPresent(), station.hints());
    color = mode.color().receiver(mode.raster(), options.detector(), station.noise());
    motion = new MotionDetector(mode.raster());
    decoder = new FrameDecoder(mode, color, options.separator(), motion);
    sideBands = new SideBands(mode, rateHz);
    wantData = mode.has(TvMode.Feature.DATA_CHANNEL);
    reach = Math.min(4, mode.sequenceFrames());
    decoded = workers.inOrder(this::nextJob);
  }

  TvMode mode() {
    return mode;
  }

  double rateHz() {
    return rateHz;
  }

  FrameDecoder decoder() {
    return decoder;
  }

  double chromaNoiseGain() {
    return color.noiseGain();
  }

  boolean soundOnQ() {
    return sideBands.soundOnQ();
  }

  /** Spares later frames the work for bands that proved empty or unwanted. */
  void keep(boolean sound, boolean data) {
    wantSound &= sound;
    wantData &= data;
    if (!wantSound && !wantData) {
      demodulator.ifPresent(VisionDemodulator::stopKeeping);
    }
  }

  Optional<FrameDecoder.Decoded> next() {
    return decoded.get();
  }

  private Optional<Supplier<FrameDecoder.Decoded>> nextJob() {
    current++;
    for (boolean more = true; more && window.size() <= current + reach; ) {
      more = reader.next().map(raw -> window.add(submit(raw))).orElse(false);
    }
    if (current > reach) {
      window.remove(0);
      current--;
    }
    if (current >= window.size()) {
      return Optional.empty();
    }
    List<CompletableFuture<Frame>> around = new ArrayList<>(window);
    CompletableFuture<Frame> frame = around.remove(current);
    return Optional.of(
        () -> decoder.decode(Workers.await(frame), around.stream().map(Workers::await).toList()));
  }

  private CompletableFuture<Frame> submit(RawFrame raw) {
    long number = read++;
    boolean sound = wantSound;
    boolean data = wantData;
    Optional<Block> rf =
        demodulator
            .filter(unused -> sound || data)
            .map(source -> source.locked(raw.origin(), raw.samples().length));
    return workers.submit(
        () -> {
          LockedFrame locked = timeBase.lock(raw);
          SideBands.Bands bands =
              rf.map(z -> sideBands.extract(z, raw.origin(), locked, number, sound, data))
                  .orElse(SideBands.Bands.NONE);
          return new Frame(locked, color.lock(locked), motion.coarse(locked.rows()), bands);
        });
  }
}
