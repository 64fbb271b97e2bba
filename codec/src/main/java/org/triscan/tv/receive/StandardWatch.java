package org.triscan.tv.receive;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.acquire.Capture;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.track.FrameReader;
import org.triscan.tv.receive.track.LineRhythm;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * Passes on a station's locked frames, and ends them where the capture goes over to another signal,
 * as a tape does between recordings. Frames that do not fit are held back until a probe has told
 * whose they are. The capture is held from the last frame that was passed on, so the next station
 * loses nothing.
 */
final class StandardWatch {
  /**
   * Probing is slow, so a run of frames that do not fit is held back and probed this many at a
   * time.
   */
  private static final int HELD_FRAMES = 6;

  /** Noise can hide a colour system, but does not make bursts of another that agree this well. */
  private static final double SURE_COLOR = 0.7;

  /** Likewise, syncs of another raster. */
  private static final double SURE_RASTER = 1.3;

  /**
   * The share of their agreement in the probe that bursts must keep. PAL's agree with SÉCAM IV's by
   * cos 45°.
   */
  private static final double OWN_BURSTS = 0.85;

  /** Carriers further apart than this are not one that has drifted. */
  private static final double OTHER_CARRIER_HZ = 50e3;

  /** Syncs that differ in depth by this factor need a sync separator that is set afresh. */
  private static final double OTHER_DEPTH = 2.5;

  /** The share by which a sync's width may differ from frame to frame. */
  private static final double WIDTH_TOLERANCE = 0.15;

  private final Services services = new Services();
  private Optional<LockedFrame> lastFitting = Optional.empty();
  private final Station station;
  private final Supplier<Optional<Frame>> frames;
  private final Capture capture;
  private final TvMeter meter;
  private final Deque<Frame> held = new ArrayDeque<>();
  private final Deque<Frame> accepted = new ArrayDeque<>();
  private double acceptedTo;
  private double seenTo;

  private boolean begun;
  private boolean ended;

  StandardWatch(Station station, Supplier<Optional<Frame>> frames, Capture capture, TvMeter meter) {
    this.station = station;
    this.frames = frames;
    this.capture = capture;
    this.meter = meter;
    acceptedTo = meter.originSeconds();
    seenTo = acceptedTo;
  }

  /** The station's next frame. */
  Optional<Frame> next() {
    while (accepted.isEmpty() && !ended) {
      frames.get().ifPresentOrElse(this::judge, this::finish);
    }
    return Optional.ofNullable(accepted.poll());
  }

  /** Where the last frame that was passed on ends. */
  double acceptedTo() {
    return acceptedTo;
  }

  private void judge(Frame frame) {
    if (isNoise(frame)) {
      if (to(frame) - acceptedTo > FrameReader.GIVE_UP_SECONDS) {
        finish();
      }
      return;
    }
    double gapFrom = seenTo;
    double gapTo = from(frame);
    seenTo = to(frame);
    if (begun
        && gapTo - gapFrom > Capture.HOP_SECONDS
        && capture
            .firstStation(gapFrom, gapTo, gapTo)
            .filter(StandardWatch::hasSureRaster)
            .isPresent()) {
      handOver();
    } else if (services.areContradictedBy(frame)) {
      endTransmission();
    } else if (!frame.locked().broken()
        && hasOwnBursts(frame)
        && hasOwnSyncs(frame)
        && services.fit(frame)) {
      settle();
      if (!ended) {
        begun = true;
        accept(frame);
      }
    } else {
      held.add(frame);
      if (seenTo - from(held.element()) > (HELD_FRAMES - 0.5) * station.mode().seconds()) {
        settle();
      }
    }
  }

  /**
   * Gives the held frames to this station or to the next. One spoilt frame is a glitch, and not
   * worth a probe.
   */
  private void settle() {
    if (held.stream().filter(frame -> !services.fit(frame)).count() > 1) {
      endTransmission();
    } else if (!held.isEmpty()
        && to(held.getLast()) - from(held.element()) > 1.1 * station.mode().seconds()
        && (isAnothers(held.element()) || isAnothers(held.getLast()))) {
      handOver();
    } else {
      acceptHeld();
    }
  }

  private void finish() {
    if (held.stream()
        .anyMatch(frame -> !(hasOwnBursts(frame) && hasOwnSyncs(frame)) && isAnothers(frame))) {
      handOver();
    } else {
      settle();
      ended = true;
    }
  }

  /** Ends the station. The frames up to that in which it broke off are still its own. */
  private void handOver() {
    while (!held.isEmpty() && isOwn(held.element())) {
      accept(held.remove());
    }
    held.clear();
    ended = true;
  }

  /** Ends the station where its sound or data become another's. */
  private void endTransmission() {
    while (!held.isEmpty() && hasOwnBursts(held.element()) && services.fit(held.element())) {
      accept(held.remove());
    }
    held.clear();
    ended = true;
  }

  private boolean hasOwnSyncs(Frame frame) {
    LockedFrame now = frame.locked();
    return lastFitting
        .map(
            last ->
                Math.abs(now.syncWidth() / last.syncWidth() - 1) < WIDTH_TOLERANCE
                    && isAsDeep(now.white(), last.white()))
        .orElse(true);
  }

  private static boolean isAsDeep(double depth, double other) {
    return depth < OTHER_DEPTH * other && other < OTHER_DEPTH * depth;
  }

  private boolean isOwn(Frame frame) {
    return hasOwnBursts(frame)
        && from(frame) - acceptedTo < LineRhythm.FOLD_SECONDS
        && capture
            .identify(from(frame), to(frame))
            .filter(
                other -> sharesRaster(other) && other.mode().name().equals(station.mode().name()))
            .isPresent();
  }

  private void acceptHeld() {
    while (!held.isEmpty()) {
      accept(held.remove());
    }
  }

  private void accept(Frame frame) {
    services.learn(frame);
    lastFitting = frame.isWhole() ? Optional.of(frame.locked()) : lastFitting;
    accepted.add(frame);
    acceptedTo = Math.max(acceptedTo, to(frame));
    capture.moveTo(acceptedTo);
  }

  private boolean hasOwnBursts(Frame frame) {
    return station.confidence() > 0
        ? (frame.bursts().present()
            && frame.bursts().confidence() > OWN_BURSTS * station.confidence())
        : !frame.bursts().present();
  }

  /**
   * Loud noise, or another standard, trips the sync separator. That gives scraps whose few bursts
   * may agree by chance, or frames that have no bursts and do not repeat from line to line.
   */
  private boolean isNoise(Frame frame) {
    double least = LineRhythm.FOLD_SECONDS / 2;
    return frame.locked().validRows() < least * meter.mode().raster().lineHz()
        || (!frame.isWhole()
            && !frame.bursts().present()
            && capture.firstLines(from(frame), to(frame) - least).isEmpty());
  }

  /** Whether a fresh probe surely finds what this station's receiver did not. */
  private boolean isAnothers(Frame frame) {
    return capture
        .firstStation(from(frame), to(frame), Double.POSITIVE_INFINITY)
        .filter(
            other -> {
              boolean otherColor =
                  !other.mode().name().equals(station.mode().name())
                      || (begun && !frame.bursts().present() && frame.locked().broken());
              return sharesRaster(other)
                  ? (otherColor && other.confidence() > SURE_COLOR)
                  : hasSureRaster(other);
            })
        .isPresent();
  }

  private static boolean hasSureRaster(Station other) {
    return other.raster().quality() > SURE_RASTER;
  }

  /**
   * Whether this station's sync separator suits another. A synchronous detector's sign says
   * nothing.
   */
  private boolean sharesRaster(Station other) {
    return other.raster().nominal().lines() == station.raster().nominal().lines()
        && !isOtherCarrier(other)
        && (station.radio().isPresent() || other.raster().polarity() == station.raster().polarity())
        && isAsDeep(other.raster().depth(), station.raster().depth());
  }

  private boolean isOtherCarrier(Station other) {
    return (other.radio().isPresent() && station.radio().isPresent())
        ? Math.abs(
                other.radio().get().vision().carrierHz()
                    - station.radio().get().vision().carrierHz())
            > OTHER_CARRIER_HZ
        : other.radio().isPresent() != station.radio().isPresent();
  }

  /** When the part of a frame that was received begins. */
  private double from(Frame frame) {
    int line = lines(frame).min().orElse(0);
    return meter.seconds(frame, line <= meter.mode().raster().firstLines().get(0) + 1 ? 0 : line);
  }

  /** When it ends. */
  private double to(Frame frame) {
    Raster raster = meter.mode().raster();
    int line = lines(frame).max().orElse(raster.lines());
    return meter.seconds(
        frame,
        raster.rowOf(line + 1) < 0 && line > raster.lines() * 0.9 ? raster.lines() : line + 1);
  }

  private IntStream lines(Frame frame) {
    return IntStream.range(0, frame.rows().length)
        .filter(frame::valid)
        .map(meter.mode().raster()::lineOf);
  }
}
