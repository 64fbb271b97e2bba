package org.triscan.sweep;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Fit;
import org.triscan.signal.Text;

/**
 * The law that ten times the length takes the same memory. It weighs the whole heap, so only one
 * may run at a time.
 */
record MemoryCase(String content, double rateHz, boolean complex, double seconds, long seed) {
  private static final double SLACK_BYTES = 24e6;
  private static final int WEIGHINGS = 40;

  /** The shorter length holds the longest picture that the recording could have. */
  static MemoryCase draw(Draw draw) {
    String content =
        draw.oneOf("noise", "notes", "carrier", "bw8", "wefax288", "fastfax", "pal", "ntsc");
    boolean video = content.equals("pal") || content.equals("ntsc");
    return new MemoryCase(
        content,
        Math.rint(
            video
                ? draw.spread(12.6e6, 16e6)
                : content.equals("fastfax") ? 48_000 : draw.spread(8000, 24_000)),
        draw.chance(0.3),
        video ? 0.8 : 400,
        draw.random().nextLong());
  }

  Trial run() {
    double[] most = new double[2];
    long length = (long) (10 * seconds * rateHz);
    long[] at = {0};
    Supplier<Block> blocks = blocks();
    SampleSource signal =
        SampleSource.of(
            new SignalFormat(rateHz, complex),
            () -> {
              Block block = at[0] < length ? blocks.get() : Block.END;
              if ((at[0] + block.length()) * WEIGHINGS / length > at[0] * WEIGHINGS / length) {
                int part = at[0] < length / 10 ? 0 : 1;
                most[part] = Math.max(most[part], liveBytes());
              }
              at[0] += block.length();
              return block;
            });
    long pictures = new Decoder().decode(signal).mapToLong(found -> 1).sum();
    String said =
        pictures
            + " pictures; "
            + Text.number(most[0] / 1e6, 0)
            + " MB in the first tenth, then "
            + Text.number(most[1] / 1e6, 0);
    return new Trial(
        content,
        toString(),
        most[1] < 1.25 * most[0] + SLACK_BYTES ? Trial.Outcome.RIGHT : Trial.Outcome.WRONG,
        0,
        said);
  }

  private static double liveBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return (double) memory.getHeapMemoryUsage().getUsed();
  }

  /** Without end. */
  private Supplier<Block> blocks() {
    Random random = new Random(seed);
    if (List.of("noise", "notes", "carrier").contains(content)) {
      return () -> beat(random);
    }
    Block once =
        new Encoder(content)
            .rate(rateHz)
            .iq(complex)
            .fit(Fit.STRETCH)
            .encode(Scene.draw(random))
            .readAll();
    SampleSource[] playing = {SampleSource.of(rateHz, once)};
    return () -> {
      Block block = playing[0].next();
      if (block.length() > 0) {
        return block;
      }
      playing[0] = SampleSource.of(rateHz, once);
      return playing[0].next();
    };
  }

  /** A quarter of a second of noise, with a note that dies away or a steady tone. */
  private Block beat(Random random) {
    Block out = Block.allocate((int) (rateHz / 4), complex);
    double step =
        (content.equals("notes") ? 220 * Math.pow(2, random.nextInt(36) / 12.0) : 1000) / rateHz;
    for (int i = 0; i < out.length(); i++) {
      double level =
          content.equals("noise")
              ? 0
              : content.equals("notes") ? 0.4 * Math.exp(-3.0 * i / out.length()) : 0.3;
      out.re()[i] =
          (float)
              (level * (Trig.sin(i * step) + 0.4 * Trig.sin(2 * i * step))
                  + 0.04 * (random.nextDouble() - 0.5));
      if (complex) {
        out.im()[i] = (float) (0.04 * (random.nextDouble() - 0.5));
      }
    }
    return out;
  }
}
