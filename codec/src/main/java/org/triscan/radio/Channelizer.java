package org.triscan.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.SharedTape;

/**
 * Cuts any number of bands out of an IQ recording with one transform. Whichever band is read
 * furthest draws the recording on, and the others are filled as it goes, so stations that overlap
 * in time are all kept.
 */
final class Channelizer {
  private static final int MARGINS = Outlet.MARGINS;

  private static final double WIDEST_BIN_HZ = 30;
  private static final int LARGEST_WINDOW = 1 << 17;

  /** Stations are looked for in stretches of about this length, each before it is cut. */
  private static final double STRETCH_SECONDS = 0.5;

  /**
   * Two stretches, and time for television's scanner to claim its signal before any is transformed.
   */
  static final double LOOK_AHEAD_SECONDS = 1.2;

  private final Cursor recording;
  private final Workers workers;
  private final int size;
  private final int windows;
  private final Recycler recycler = new Recycler();
  private final List<Outlet> outlets = new ArrayList<>();
  private final BiConsumer<Occupation, Block> surveyor;
  private @Nullable Stretch ahead;
  private long position;

  /** A window's spectrum as pairs, and the power in each bin, each as a plane of one row. */
  private record Transform(float[][] pairs, float[][] power) {}

  /**
   * @param some the samples of its last window
   */
  private record Stretch(List<CompletableFuture<Transform>> transforms, Block some) {}

  /**
   * The surveyor is shown each stretch's occupied bands and some of its samples, and may then open,
   * move or close outlets.
   */
  Channelizer(SharedTape recording, BiConsumer<Occupation, Block> surveyor, Workers workers) {
    this.workers = workers;
    this.surveyor = surveyor;
    size = Math.min(LARGEST_WINDOW, Fft.sizeFor(recording.rateHz() / WIDEST_BIN_HZ));
    windows = (int) Floats.clamp(STRETCH_SECONDS * recording.rateHz() / hop(), 1, 24);
    this.recording =
        recording.cursor((double) size / MARGINS / recording.rateHz() + 1e-3, LOOK_AHEAD_SECONDS);
  }

  private int hop() {
    return size - 2 * size / MARGINS;
  }

  double binHz() {
    return recording.rateHz() / size;
  }

  /** How far the recording has been cut. */
  double seconds() {
    return position / recording.rateHz();
  }

  Outlet open(double centreHz, double leastRateHz) {
    Outlet outlet =
        new Outlet(
            this::advance,
            binHz(),
            Floats.clamp(Fft.sizeFor(leastRateHz / binHz()), 4 * MARGINS, size),
            seconds());
    outlet.centreHz = centreHz;
    outlets.add(outlet);
    return outlet;
  }

  void close(Outlet outlet) {
    outlet.close();
    outlets.remove(outlet);
  }

  /** Cuts one more stretch, and says whether the recording had one. */
  boolean advance() {
    Stretch stretch = ahead != null ? ahead : start(position);
    int count = stretch.transforms().size();
    if (count == 0) {
      return false;
    }
    // The workers transform the next stretch while the receivers search this one.
    ahead = start(position + (long) count * hop());
    List<Transform> transforms = stretch.transforms().stream().map(Workers::await).toList();
    float[] power = new float[size];
    transforms.forEach(each -> Floats.addScaled(power, each.power()[0], 1, size));
    surveyor.accept(new Occupation(new Spectrum(power, recording.rateHz()), count), stretch.some());
    for (Transform each : transforms) {
      for (Outlet outlet : outlets) {
        outlet.take(each.pairs()[0], (double) recording.available(position, hop()) / hop());
      }
      position += hop();
      recycler.give(each.pairs());
      recycler.give(each.power());
    }
    recording.moveTo(seconds());
    return true;
  }

  /**
   * Gives the outlets silence up to a time, in place of a signal that is known to hold no station.
   */
  void skipTo(double seconds) {
    for (; position + hop() <= seconds * recording.rateHz(); position += hop()) {
      outlets.forEach(Outlet::takeSilence);
      ahead = null;
    }
    recording.moveTo(seconds());
  }

  private Stretch start(long from) {
    List<CompletableFuture<Transform>> transforms = new ArrayList<>();
    Block some = Block.END;
    for (long at = from; transforms.size() < windows && recording.reaches(at + 1); at += hop()) {
      Block window = recycler.block(size, true);
      recording.read(at - size / MARGINS, window);
      boolean last = transforms.size() == windows - 1 || !recording.reaches(at + hop() + 1);
      some = last ? window.slice(0, size) : some;
      transforms.add(workers.submit(() -> transform(window)));
    }
    return new Stretch(transforms, some);
  }

  private Transform transform(Block window) {
    Transform out = new Transform(recycler.plane(1, 2 * size), recycler.plane(1, size));
    float[] pairs = out.pairs()[0];
    for (int i = 0; i < size; i++) {
      pairs[2 * i] = window.re()[i];
      pairs[2 * i + 1] = window.im()[i];
    }
    recycler.give(window);
    Fft.forward(pairs);
    powers(pairs, out.power()[0]);
    return out;
  }

  /**
   * Through a Hann window, which is three taps on the spectrum, so that a strong station does not
   * hide a weak one.
   */
  private void powers(float[] pairs, float[] power) {
    for (int bin = 0; bin < size; bin++) {
      int before = 2 * ((bin - 1) & (size - 1));
      int after = 2 * ((bin + 1) & (size - 1));
      float re = pairs[2 * bin] - 0.5f * (pairs[before] + pairs[after]);
      float im = pairs[2 * bin + 1] - 0.5f * (pairs[before + 1] + pairs[after + 1]);
      power[bin ^ (size / 2)] = re * re + im * im;
    }
  }
}
