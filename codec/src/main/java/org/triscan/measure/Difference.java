package org.triscan.measure;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;
import org.triscan.picture.Picture;
import org.triscan.signal.Text;

/**
 * How two signals or two pictures differ.
 *
 * @param mismatch why they cannot be compared throughout, such as a different length
 * @param first the first sample, or pixel in reading order, that differs by more than the tolerance
 * @param largest the largest difference, as a fraction of full scale
 * @param psnrDb full scale over the RMS difference
 */
public record Difference(
    Optional<String> mismatch, OptionalLong first, double largest, double psnrDb) {
  /** A band limit makes a change ring for up to this many samples before it. */
  private static final int RINGING_SAMPLES = 160;

  private static final int RUN = 1 << 14;

  private static Difference unlike(String why) {
    return new Difference(Optional.of(why), OptionalLong.empty(), Double.NaN, Double.NaN);
  }

  /**
   * As the other, once the signal is aligned. Silence may follow either, and where they are
   * filtered their ends are not compared.
   */
  public static Difference of(
      SampleSource signal, SampleSource reference, Alignment alignment, double tolerance) {
    if (signal.format().complex() != reference.format().complex()) {
      return of(signal, reference, tolerance);
    }
    Tape a = new Tape(alignment.aligned(signal));
    Tape b = new Tape(alignment.comparable(reference));
    int guard = alignment.guard();
    Function<Tape, SampleSource> padded =
        tape -> {
          long[] position = {0};
          return SampleSource.of(
              reference.format(),
              () -> {
                long at = position[0];
                if (!a.reaches(at + 1) && !b.reaches(at + 1)) {
                  return Block.END;
                }
                Block block = tape.read(at, RUN);
                long end = b.reaches(at + RUN + guard) ? Long.MAX_VALUE / 2 : b.end();
                for (int i = 0; i < RUN; i++) {
                  if (at + i < guard || Math.abs(at + i - end) < guard) {
                    block.re()[i] = 0;
                    if (block.complex()) {
                      block.im()[i] = 0;
                    }
                  }
                }
                position[0] += RUN;
                tape.release(at);
                return block;
              });
        };
    return of(padded.apply(a), padded.apply(b), tolerance);
  }

  public static Difference of(SampleSource signal, SampleSource reference, double tolerance) {
    if (!signal.format().equals(reference.format())) {
      return unlike(
          "it is "
              + describe(signal.format())
              + ", and the reference "
              + describe(reference.format()));
    }
    Tape a = new Tape(signal);
    Tape b = new Tape(reference);

    long first = -1;
    double largest = 0;
    double energy = 0;
    long at = 0;
    for (; a.reaches(at + 1) && b.reaches(at + 1); at += RUN) {
      float[] sizes = sizes(a, b, at, RUN);
      for (int i = 0; i < sizes.length; i++) {
        first = first < 0 && sizes[i] > tolerance ? onset(a, b, at + i) : first;
        largest = Math.max(largest, sizes[i]);
        energy += sizes[i] * sizes[i];
      }
      a.release(at);
      b.release(at);
    }
    long common = Math.min(a.end(), b.end());
    boolean longer = a.reaches(common + 1);
    boolean shorter = b.reaches(common + 1);
    Optional<String> mismatch =
        longer || shorter
            ? Optional.of(
                "it is "
                    + (longer ? "longer" : "shorter")
                    + " than the reference; one ends at "
                    + Text.number(common / a.rateHz(), 6)
                    + " s")
            : Optional.empty();
    first = first < 0 && mismatch.isPresent() ? common : first;
    return new Difference(
        mismatch,
        first < 0 ? OptionalLong.empty() : OptionalLong.of(first),
        largest,
        energy == 0 ? Double.POSITIVE_INFINITY : -Stats.db(energy / common));
  }

  /** Compares the 8-bit levels. */
  public static Difference of(Picture picture, Picture reference, double tolerance) {
    if (picture.width() != reference.width() || picture.height() != reference.height()) {
      return unlike(
          "it is "
              + picture.width()
              + "x"
              + picture.height()
              + ", and the reference "
              + reference.width()
              + "x"
              + reference.height());
    }
    OptionalLong first = OptionalLong.empty();
    double largest = 0;
    for (int y = 0; y < picture.height(); y++) {
      for (int x = 0; x < picture.width(); x++) {
        for (int shift = 0; shift < 24; shift += 8) {
          double size =
              Math.abs(
                      ((picture.rgb(x, y) >> shift) & 0xFF)
                          - ((reference.rgb(x, y) >> shift) & 0xFF))
                  / 255.0;
          first =
              first.isEmpty() && size > tolerance
                  ? OptionalLong.of((long) y * picture.width() + x)
                  : first;
          largest = Math.max(largest, size);
        }
      }
    }
    return new Difference(Optional.empty(), first, largest, picture.psnrDb(reference));
  }

  /** Where the change itself begins, past the ringing that announces it. */
  private static long onset(Tape a, Tape b, long from) {
    float[] sizes = sizes(a, b, from, RINGING_SAMPLES);
    float most = sizes[Floats.argMax(sizes, 0, sizes.length)];
    return from
        + IntStream.range(0, sizes.length).filter(i -> sizes[i] >= most / 3).findFirst().orElse(0);
  }

  private static float[] sizes(Tape a, Tape b, long from, int count) {
    Block x = a.read(from, count);
    Block y = b.read(from, count);
    float[] out = new float[(int) Math.min(count, Math.min(a.end(), b.end()) - from)];
    for (int i = 0; i < out.length; i++) {
      out[i] =
          Math.max(
              Math.abs(x.re()[i] - y.re()[i]), x.complex() ? Math.abs(x.im()[i] - y.im()[i]) : 0);
    }
    return out;
  }

  private static String describe(SignalFormat format) {
    return (format.complex() ? "IQ" : "real") + " at " + Text.hertz(format.rateHz());
  }
}
