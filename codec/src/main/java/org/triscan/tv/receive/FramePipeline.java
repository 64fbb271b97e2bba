package org.triscan.tv.receive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.signal.Receiving;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.Separator;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.receive.acquire.Capture;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.color.ColorReceiver;
import org.triscan.tv.receive.color.ColorReceivers;
import org.triscan.tv.receive.read.Concealer;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.read.FrameDecoder;
import org.triscan.tv.receive.read.MotionDetector;
import org.triscan.tv.receive.read.SideBands;
import org.triscan.tv.receive.read.StreakFinder;
import org.triscan.tv.receive.track.FrameReader;
import org.triscan.tv.receive.track.LockedFrame;
import org.triscan.tv.receive.track.RawFrame;
import org.triscan.tv.receive.track.TimeBase;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.rf.VisionDemodulator;

/**
 * Reads a station's frames in order: lock, watch for another signal, separate. Locking and
 * separating run on the workers.
 */
final class FramePipeline {
  private final TvMode mode;
  private final Workers workers;
  private final Recycler recycler;
  private final Optional<VisionDemodulator> demodulator;
  private final Optional<SoundTap> soundTap;
  private final FrameReader reader;
  private final TimeBase timeBase;
  private final ColorReceiver color;
  private final MotionDetector motion;
  private final FrameDecoder decoder;
  private final SideBands sideBands;
  private final int reach;

  private final TvMeter meter;
  private final StandardWatch watch;
  private final DropoutStage mended;
  private final List<Frame> window = new ArrayList<>();
  private final Supplier<Optional<FrameDecoder.Decoded>> decoded;
  private final Deque<Frame> given = new ArrayDeque<>();
  private int current = -1;
  private long read;
  private boolean wantSound = true;
  private boolean wantData;

  /** Takes the station as it is placed from {@code startSeconds} on. */
  FramePipeline(
      Capture capture,
      double startSeconds,
      Station station,
      TvOptions options,
      Receiving receiving) {
    SampleSource signal = capture.from(startSeconds);
    workers = receiving.workers();
    recycler = receiving.recycler();
    TvMode heard =
        station
            .front()
            .soundHz()
            .map(hz -> station.mode().with(station.mode().rf().with(FmVideo.soundAt(hz))))
            .orElse(station.mode());
    mode = options.linear() ? heard.with(heard.color().varied(true, true)) : heard;
    if (!options.separator().suits(mode)) {
      throw TriscanException.usage(
          mode.name()
              + " has no "
              + Text.name(options.separator())
              + " separator; use "
              + Stream.of(Separator.values())
                  .filter(other -> other != Separator.FAST && other.suits(mode))
                  .map(Text::name)
                  .collect(Collectors.joining(", ")));
    }
    demodulator =
        station
            .radio()
            .map(
                radio ->
                    new VisionDemodulator(
                        signal, radio.vision(), radio.filter(), workers, recycler));
    SampleSource detected =
        station.front().detector().apply(demodulator.map(VisionDemodulator::video).orElse(signal));
    soundTap = station.front().soundHz().map(unused -> new SoundTap(detected));
    SampleSource video =
        station.front().filter().apply(soundTap.map(SoundTap::video).orElse(detected));
    double rateHz = video.format().rateHz();
    reader = new FrameReader(video, station.raster(), recycler);
    timeBase = new TimeBase(mode.raster(), rateHz, demodulator.isPresent(), station.hints());
    color = ColorReceivers.of(mode.color(), mode.raster(), options.detector(), station.noise());
    motion = new MotionDetector(mode.raster());
    decoder = new FrameDecoder(mode, color, options.separator(), motion, recycler);
    sideBands = new SideBands(mode, rateHz, recycler);
    wantData = mode.has(TvMode.Feature.DATA_CHANNEL) && demodulator.isPresent();
    reach = Math.min(4, mode.sequenceFrames());
    meter =
        new TvMeter(
            mode,
            station.radio(),
            station.front().carrierHz(),
            station.hints().whiteGain(),
            startSeconds,
            rateHz);
    watch =
        new StandardWatch(
            station, workers.inOrder(() -> reader.next().map(this::lockJob)), capture, meter);
    mended =
        new DropoutStage(
            new FrameJoiner(watch::next, mode.raster())::next,
            meter,
            new StreakFinder(mode.raster(), motion),
            new Concealer(mode.raster(), color.grid(), motion),
            receiving.marks());
    decoded = workers.inOrder(this::nextJob);
  }

  TvMode mode() {
    return mode;
  }

  TvMeter meter() {
    return meter;
  }

  /** How far the capture is known to be this station's. */
  double acceptedTo() {
    return watch.acceptedTo();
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
      soundTap.ifPresent(SoundTap::stopKeeping);
    }
  }

  /**
   * The next frame. The rows of earlier ones are used again, except for those that the caller
   * holds.
   */
  Optional<FrameDecoder.Decoded> next(List<Frame> held) {
    // A frame is looked at by the jobs of the next few too.
    while (given.size() > reach) {
      float[][] rows = given.remove().rows();
      if (held.stream().noneMatch(frame -> frame.rows() == rows)) {
        recycler.give(rows);
      }
    }
    Optional<FrameDecoder.Decoded> next = decoded.get();
    next.ifPresent(found -> given.add(found.frame()));
    return next;
  }

  private Optional<Supplier<FrameDecoder.Decoded>> nextJob() {
    current++;
    for (boolean more = true; more && window.size() <= current + reach; ) {
      more = mended.next().map(window::add).orElse(false);
    }
    if (current > reach) {
      window.remove(0);
      current--;
    }
    if (current >= window.size()) {
      return Optional.empty();
    }
    List<Frame> around = new ArrayList<>(window);
    Frame frame = around.remove(current);
    return Optional.of(() -> decoder.decode(frame, around));
  }

  private Supplier<Frame> lockJob(RawFrame raw) {
    long number = read++;
    boolean sound = wantSound;
    boolean data = wantData;
    Optional<Block> rf =
        demodulator
            .filter(unused -> sound || data)
            .map(source -> source.locked(raw.origin(), raw.video().length()))
            .or(
                () ->
                    soundTap
                        .filter(unused -> sound)
                        .map(
                            tap ->
                                tap.read(
                                    raw.origin(), recycler.block(raw.video().length(), true))));
    return () -> {
      LockedFrame locked = timeBase.lock(raw, recycler);
      SideBands.Bands bands =
          rf.map(z -> sideBands.extract(z, raw.origin(), locked, number, sound, data))
              .orElse(SideBands.Bands.NONE);
      recycler.give(raw.video());
      rf.ifPresent(recycler::give);
      return new Frame(locked, color.lock(locked), motion.coarse(locked.rows()), bands, List.of());
    };
  }
}
