package org.triscan.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Mode;

/**
 * What can be said of any signal, known or not. It is gathered as the signal goes by, in bounded
 * memory.
 */
public final class Survey {
  private static final int MOST_COLUMNS = 600;
  private static final int MOST_GAPS = 1000;

  /** A sample this near full scale counts as clipped. It is the top of an 8-bit file. */
  private static final float CLIPPED = 127 / 128f;

  /** A stretch without signal, between stretches with. */
  public record Gap(double startSeconds, double seconds) {}

  /** A steady tone, with its power in dB from a full-scale square wave. */
  public record Tone(double hz, double db) {}

  private final SignalFormat format;
  private final Block window;
  private final int stride;
  private final int shortestGap;
  private final float[] total;
  private final List<float[]> columns = new ArrayList<>();
  private final List<Gap> gaps = new ArrayList<>();
  private int windowsPerColumn = 1;
  private long windows;
  private long samples;
  private long clipped;
  private long lastSound = -1;
  private double energy;
  private double sum;
  private float peak;

  public Survey(SignalFormat format) {
    this.format = format;
    window =
        Block.allocate(
            format.rateHz() > 1e6 ? 4096 : Fft.sizeFor(Math.min(4096, format.rateHz() / 24)),
            format.complex());
    // Television has more samples than a picture of its spectrum needs.
    stride = format.rateHz() > 1e6 ? 3 * window.length() : window.length();
    shortestGap = (int) (format.rateHz() * (format.rateHz() > 1e6 ? 2e-4 : 0.02));
    total = new float[window.length()];
  }

  /** The same signal, surveyed as it is read. */
  public SampleSource watch(SampleSource signal) {
    return signal.map(
        format,
        block -> {
          measure(block);
          for (int done = 0; done < block.length(); ) {
            int offset = (int) ((samples + done) % stride);
            int count =
                Math.min(
                    block.length() - done,
                    (offset < window.length() ? window.length() : stride) - offset);
            if (offset < window.length()) {
              block.copyTo(done, window, offset, count);
            }
            if (offset + count == window.length()) {
              addWindow();
            }
            done += count;
          }
          samples += block.length();
          return block;
        });
  }

  private void measure(Block block) {
    for (int i = 0; i < block.length(); i++) {
      float size = Math.max(Math.abs(block.re()[i]), block.complex() ? Math.abs(block.im()[i]) : 0);
      peak = Math.max(peak, size);
      clipped += size >= CLIPPED ? 1 : 0;
      energy += block.power(i);
      sum += block.re()[i];
      if (size > 1e-3f * peak) {
        if (lastSound >= 0 && samples + i - lastSound > shortestGap && gaps.size() < MOST_GAPS) {
          gaps.add(
              new Gap(lastSound / format.rateHz(), (samples + i - lastSound) / format.rateHz()));
        }
        lastSound = samples + i;
      }
    }
  }

  private void addWindow() {
    float[] power = Spectrum.of(window, format.rateHz(), window.length()).power();
    Floats.addScaled(total, power, 1, total.length);
    if (windows++ % windowsPerColumn == 0) {
      columns.add(new float[power.length]);
    }
    Floats.addScaled(columns.get(columns.size() - 1), power, 1f / windowsPerColumn, power.length);
    if (columns.size() == 2 * MOST_COLUMNS && windows % windowsPerColumn == 0) {
      for (int k = 0; k < MOST_COLUMNS; k++) {
        Floats.mix(columns.get(k), 0.5f, columns.remove(k + 1), 0.5f, columns.get(k), power.length);
      }
      windowsPerColumn *= 2;
    }
  }

  public SignalFormat format() {
    return format;
  }

  public double seconds() {
    return samples / format.rateHz();
  }

  public double peak() {
    return peak;
  }

  public double rms() {
    return Math.sqrt(energy / Math.max(1, samples));
  }

  /** The mean of the samples, or of I. */
  public double offset() {
    return sum / Math.max(1, samples);
  }

  public long clipped() {
    return clipped;
  }

  public List<Gap> gaps() {
    return gaps;
  }

  public Spectrum spectrum() {
    float[] mean = total.clone();
    Floats.scale(mean, 1f / Math.max(1, windows), mean.length);
    return new Spectrum(mean, format.rateHz());
  }

  /** Spectra through time, each for {@link #columnSeconds}. */
  public List<float[]> spectrogram() {
    return columns;
  }

  public double columnSeconds() {
    return windowsPerColumn * (double) stride / format.rateHz();
  }

  /** The lowest frequency that the signal can hold. */
  public double lowestHz() {
    return format.complex() ? -format.rateHz() / 2 : 0;
  }

  /** The band that holds 99 % of the power. */
  public Mode.Band occupied() {
    return occupied(0);
  }

  /** The same, of what stands above a floor. */
  public Mode.Band occupied(double floor) {
    Spectrum spectrum = spectrum();
    for (int bin = 0; bin < total.length; bin++) {
      spectrum.power()[bin] = (float) Math.max(0, spectrum.power()[bin] - floor);
    }
    double[] sums = Floats.prefixSums(spectrum.power(), total.length);
    int low = spectrum.bin(lowestHz());
    int high = total.length;
    double below = sums[low];
    double edge = 0.005 * (sums[high] - below);
    while (low + 1 < high && sums[low + 1] - below <= edge) {
      low++;
    }
    while (high - 1 > low && sums[total.length] - sums[high - 1] <= edge) {
      high--;
    }
    return new Mode.Band(spectrum.hz(low), spectrum.hz(high - 1));
  }

  /** Whether two channels are the same sound, whose spectrum is alike on both sides of 0 Hz. */
  public boolean isStereo() {
    return IntStream.range(1, total.length / 2)
            .mapToDouble(bin -> Math.abs(total[bin] - total[total.length - bin]))
            .sum()
        < 0.01 * Floats.mean(total, 0, total.length) * total.length;
  }

  /** The power outside a band over that inside it, in dB. */
  public double outsideDb(Mode.Band band) {
    Spectrum spectrum = spectrum();
    double inside = spectrum.powerBetween(Math.max(lowestHz(), band.lowHz()), band.highHz());
    return Stats.db(
        Math.max(1e-12 * inside, spectrum.powerBetween(lowestHz(), format.rateHz()) - inside)
            / (inside + 1e-30));
  }

  /** The strongest few tones that stand well above what surrounds them. */
  public List<Tone> tones() {
    Spectrum spectrum = spectrum();
    double around = 24 * spectrum.binHz();
    double strongest = spectrum.powerBetween(lowestHz(), format.rateHz());
    return spectrum.peaksHz(lowestHz(), format.rateHz(), 5, around / 3).stream()
        .filter(
            hz ->
                spectrum.tonePower(hz)
                    > Math.max(50 * spectrum.floor(hz - around, hz + around), 1e-4 * strongest))
        .map(hz -> new Tone(hz, Stats.db(spectrum.tonePower(hz) * (format.complex() ? 1 : 2))))
        .toList();
  }
}
