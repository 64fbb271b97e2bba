package org.triscan.tv.send;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Rows;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvMode;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.rf.VisionModulator;

/** Sends television: composite video if the output is real, and RF if it is complex. */
public final class TvTransmitter {
  /** In a composite file, full scale. */
  private static final double FULL_SCALE_VOLTS = 2;

  /** A dynamic carrier keeps to this range of z₀: lower, and white would stand above the sync. */
  private static final double LOWEST_ZERO_VOLTS = 0.3;

  private static final double HIGHEST_ZERO_VOLTS = 0.7;
  private static final int MARGIN = FramePainter.MARGIN;

  private final TvMode mode;
  private final Workers workers;
  private final FramePainter painter;
  private final Queue<float[]> spare = new ConcurrentLinkedQueue<>();

  public TvTransmitter(TvMode mode, Workers workers) {
    Kernels.preferVectors();
    this.mode = mode;
    this.workers = workers;
    painter = new FramePainter(mode);
  }

  /** The native rate, in whole hertz. */
  public double nativeRateHz() {
    return Math.rint(mode.raster().rateHz());
  }

  public SampleSource send(Programme programme, SignalFormat output) {
    double leastHz = output.complex() ? mode.channel().widthHz() : 2 * mode.videoHz();
    if (output.rateHz() < leastHz) {
      throw TriscanException.usage(
          "a sample rate of "
              + Text.hertz(output.rateHz())
              + " is too low for "
              + mode.name()
              + (output.complex() ? " RF" : " composite")
              + "; use "
              + Text.hertz(leastHz)
              + " or more");
    }
    Optional<VisionModulator> modulator =
        output.complex()
            ? Optional.of(new VisionModulator(mode.raster(), mode.rf()))
            : Optional.empty();
    long[] next = {0};
    List<CompletableFuture<Block>> sequence = new ArrayList<>();
    Supplier<Optional<Block>> frames =
        workers.inOrder(
            () ->
                programme
                    .pictures()
                    .get()
                    .map(
                        fields -> {
                          long frame = next[0]++;
                          Supplier<Block> drawing = () -> draw(frame, fields, modulator, programme);
                          return programme.isStill()
                                  && programme.captions().isEmpty()
                                  && repeatsExactly()
                              ? fromSequence(sequence, frame, drawing)
                              : drawing;
                        }));
    SampleSource signal = joined(frames, new SignalFormat(nativeRateHz(), output.complex()));
    if (!output.complex()) {
      return Resampler.to(output.rateHz(), signal, mode.raster().luma().zero(), workers);
    }
    for (Extra extra : programme.extras()) {
      signal = extra.addTo(signal, workers);
    }
    return atRate(signal, output.rateHz());
  }

  /**
   * Whether the subcarrier has the same phase again after one colour sequence. At 4.43 MHz on 525
   * lines it has not.
   */
  private boolean repeatsExactly() {
    return Math.abs(Trig.wrap(mode.color().subcarrierHz() * mode.seconds() * mode.sequenceFrames()))
        < 1e-6;
  }

  /**
   * A frame of a still: drawn if it is in the first colour sequence, and otherwise copied from
   * there.
   */
  private Supplier<Block> fromSequence(
      List<CompletableFuture<Block>> sequence, long frame, Supplier<Block> drawing) {
    if (frame < mode.sequenceFrames()) {
      sequence.add(workers.submit(drawing));
    }
    CompletableFuture<Block> drawn = sequence.get((int) (frame % mode.sequenceFrames()));
    return () -> {
      Block original = Workers.await(drawn);
      Block copy = original.complex() ? Block.iq(buffer(), buffer()) : Block.real(buffer());
      original.copyTo(0, copy, 0, original.length());
      return copy;
    };
  }

  /** The channel is centred while it is resampled, since that is where it needs the least room. */
  private SampleSource atRate(SampleSource signal, double rateHz) {
    double carrierHz = mode.rf().carrierHz(rateHz);
    if (rateHz == nativeRateHz()) {
      return Mixer.shift(signal, carrierHz);
    }
    double middleHz = (mode.channel().lowHz() + mode.channel().highHz()) / 2;
    return Mixer.shift(
        Resampler.to(rateHz, Mixer.shift(signal, -middleHz), mode.channel().widthHz() / 2, workers),
        middleHz + carrierHz);
  }

  private Block draw(
      long frame, List<Rows> fields, Optional<VisionModulator> modulator, Programme programme) {
    float[] video = buffer();
    double whiteVolts = mode.raster().levels().whiteVolts();
    float white = modulator.isEmpty() ? (float) (whiteVolts / FULL_SCALE_VOLTS) : 1;
    double luma = painter.paint(frame, fields, white, video);
    programme.captions().ifPresent(schedule -> painter.addLine21(schedule.at(frame), white, video));
    if (modulator.isEmpty()) {
      return Block.real(video);
    }
    Block out = Block.iq(buffer(), buffer());
    modulator
        .get()
        .modulate(
            video,
            MARGIN,
            programme.dynamicCarrier()
                ? RfSystem.Modulation.zeroAt(
                    Floats.clamp(luma * whiteVolts, LOWEST_ZERO_VOLTS, HIGHEST_ZERO_VOLTS))
                : mode.rf().carrier(),
            out);
    spare.add(video);
    return out;
  }

  private float[] buffer() {
    float[] used = spare.poll();
    return used != null ? used : new float[painter.length()];
  }

  /**
   * Frames end to end, each with what its neighbours ring into it, given in pieces that fit the
   * cache.
   */
  private SampleSource joined(Supplier<Optional<Block>> frames, SignalFormat format) {
    int length = mode.raster().frameSamples();
    Block piece = Block.allocate(1 << 15, format.complex());
    return SampleSource.of(
        format,
        new Supplier<>() {
          private Optional<Block> current = Optional.empty();
          private Optional<Block> following = frames.get();
          private int done = length;

          @Override
          public Block get() {
            if (done == length) {
              advance();
            }
            if (current.isEmpty()) {
              return Block.END;
            }
            int count = Math.min(piece.length(), length - done);
            current.get().copyTo(MARGIN + done, piece, 0, count);
            done += count;
            return piece.first(count);
          }

          private void advance() {
            current.ifPresent(
                used ->
                    Stream.of(used.re(), used.im())
                        .filter(array -> array.length > 0)
                        .forEach(spare::add));
            current = following;
            following = frames.get();
            done = current.isEmpty() ? length : 0;
            if (current.isPresent() && following.isPresent()) {
              overlap(current.get().re(), following.get().re(), length);
              overlap(current.get().im(), following.get().im(), length);
            }
          }
        });
  }

  private static void overlap(float[] earlier, float[] later, int length) {
    for (int i = 0; i < 2 * MARGIN && later.length > 0; i++) {
      later[i] += earlier[length + i];
      earlier[length + i] = later[i];
    }
  }
}
