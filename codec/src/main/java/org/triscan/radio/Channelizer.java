package org.triscan.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.triscan.dsp.Block;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Tape;
import org.triscan.dsp.Workers;

/**
 * Cuts any number of bands out of an IQ recording with one transform. Whichever band is read
 * furthest draws the recording on, and the others are filled as it goes, so stations that overlap
 * in time are all kept.
 */
final class Channelizer {
  /** A window's ends, each this fraction of it, are spoilt by the filter and thrown away. */
  static final int MARGINS = 16;

  /** The narrowest edge whose ringing ends within those. */
  static final int EDGE_BINS = 2 * MARGINS;

  private static final double WIDEST_BIN_HZ = 30;
  private static final int LARGEST_WINDOW = 1 << 17;

  /** Stations are looked for in stretches of about this length, each before it is cut. */
  private static final double STRETCH_SECONDS = 0.5;

  private final Tape recording;
  private final Workers workers;
  private final int size;
  private final Block window;
  private final float[][] spectra;
  private final List<Outlet> outlets = new ArrayList<>();
  private final BiConsumer<Occupation, Block> surveyor;
  private long position;

  /**
   * The surveyor is shown each stretch's occupied bands and some of its samples, and may then open,
   * move or close outlets.
   */
  Channelizer(Tape recording, BiConsumer<Occupation, Block> surveyor, Workers workers) {
    this.workers = workers;
    this.recording = recording;
    this.surveyor = surveyor;
    size = Math.min(LARGEST_WINDOW, Fft.sizeFor(recording.rateHz() / WIDEST_BIN_HZ));
    window = Block.allocate(size, true);
    spectra =
        new float[(int) Floats.clamp(STRETCH_SECONDS * recording.rateHz() / hop(), 1, 24)]
            [2 * size];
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
            this, Floats.clamp(Fft.sizeFor(leastRateHz / binHz()), 4 * MARGINS, size), seconds());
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
    int count = 0;
    float[] power = new float[size];
    List<CompletableFuture<float[]>> transforms = new ArrayList<>();
    for (;
        count < spectra.length && recording.reaches(position + (long) count * hop() + 1);
        count++) {
      recording.read(position + (long) count * hop() - size / MARGINS, window);
      float[] pairs = spectra[count];
      for (int i = 0; i < size; i++) {
        pairs[2 * i] = window.re()[i];
        pairs[2 * i + 1] = window.im()[i];
      }
      transforms.add(
          workers.submit(
              () -> {
                Fft.forward(pairs);
                return pairs;
              }));
    }
    for (int k = 0; k < count; k++) {
      addPower(Workers.await(transforms.get(k)), power);
    }
    if (count == 0) {
      return false;
    }
    surveyor.accept(new Occupation(new Spectrum(power, recording.rateHz()), count), window);
    for (int k = 0; k < count; k++, position += hop()) {
      for (Outlet outlet : outlets) {
        outlet.take(spectra[k], Math.min(1, (double) (recording.end() - position) / hop()));
      }
    }
    return true;
  }

  /**
   * Through a Hann window, which is three taps on the spectrum, so that a strong station does not
   * hide a weak one.
   */
  private void addPower(float[] pairs, float[] power) {
    for (int bin = 0; bin < size; bin++) {
      int before = 2 * ((bin - 1) & (size - 1));
      int after = 2 * ((bin + 1) & (size - 1));
      float re = pairs[2 * bin] - 0.5f * (pairs[before] + pairs[after]);
      float im = pairs[2 * bin + 1] - 0.5f * (pairs[before + 1] + pairs[after + 1]);
      power[bin ^ (size / 2)] += re * re + im * im;
    }
  }
}
