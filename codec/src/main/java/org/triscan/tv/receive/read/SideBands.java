package org.triscan.tv.receive.read;

import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Recycler;
import org.triscan.tv.TvMode;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LockedFrame;
import org.triscan.tv.sound.Audio;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sound.SoundReceiver;

/**
 * Cuts the sound and data bands out of a frame's RF, on a grid that is locked to the raster.
 * Threads may share it.
 */
public final class SideBands {
  /**
   * What a frame carries beside its picture.
   *
   * @param sound the band that the mode's sound would lie in
   * @param packets the data channel's good packets, if the frame has one
   */
  public record Bands(
      Optional<Block> sound,
      Optional<SoundReceiver.Kind> soundKind,
      Optional<List<byte[]>> packets) {
    public static final Bands NONE =
        new Bands(Optional.empty(), Optional.empty(), Optional.empty());
  }

  private final Raster raster;
  private final double soundLines;
  private final Interpolator filter;
  private final Recycler recycler;

  public SideBands(TvMode mode, double rateHz, Recycler recycler) {
    this.recycler = recycler;
    raster = mode.raster();
    soundLines =
        mode.rf()
            .aural()
            .map(aural -> aural.hz() / raster.lineHz())
            .orElse(mode.has(TvMode.Feature.MTS) ? Mts.CARRIER : 0);
    double bandHz = Audio.BAND_PER_LINE * raster.lineHz();
    filter = new Interpolator(0.38 * bandHz / rateHz, 0.62 * bandHz / rateHz);
  }

  /** Whether the sound is on the vision carrier's Q channel. */
  public boolean soundOnQ() {
    return soundLines == 0;
  }

  /**
   * Takes the locked RF from sample {@code origin}. Frames are numbered in order, for the sound
   * carrier's phase.
   */
  public Bands extract(
      Block locked, long origin, LockedFrame frame, long number, boolean sound, boolean data) {
    float scale = (float) (1 / Math.abs(frame.blanking() - frame.white() * raster.levels().sync()));
    scale = Math.min(scale, (float) (1 / frame.white()));
    Optional<Block> q =
        data || (sound && soundOnQ())
            ? Optional.of(
                read(Block.real(locked.im()).first(locked.length()), origin, frame, scale))
            : Optional.empty();
    Optional<List<byte[]>> packets =
        q.filter(band -> data && DataChannel.isPresent(band)).map(DataChannel::receive);
    if (!sound || soundOnQ()) {
      return bands(q.filter(band -> sound), packets);
    }
    double step = soundLines / frame.period();
    Mixer.rotate(
        locked,
        (frame.start() - origin) * step - Trig.wrap(soundLines * raster.lines()) * number,
        -step);
    // The video's polarity fixes the carrier's sign only for negative modulation, and PM² finds its
    // own.
    return bands(Optional.of(read(locked, origin, frame, scale)), packets);
  }

  private Bands bands(Optional<Block> sound, Optional<List<byte[]>> packets) {
    return new Bands(
        sound,
        sound.flatMap(
            band ->
                SoundReceiver.kind(band, raster.lineHz(), soundOnQ(), soundLines == Mts.CARRIER)),
        packets);
  }

  private Block read(Block signal, long origin, LockedFrame frame, float scale) {
    double start = frame.start() - origin;
    int from = (int) Math.floor(start) - filter.reach();
    Block whole =
        recycler.block(
            (int) (frame.period() * raster.lines()) + 2 * filter.reach() + 2, signal.complex());
    Blocks.slice(signal, from, whole);
    Block band =
        filter.read(
            whole,
            start - from,
            frame.period() / Audio.BAND_PER_LINE,
            raster.lines() * Audio.BAND_PER_LINE);
    recycler.give(whole);
    band.scale(scale);
    return band;
  }
}
