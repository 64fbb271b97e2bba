package org.triscan.fastfax.receive;

import java.util.Arrays;
import java.util.List;
import org.triscan.Decoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;

/** Small transmissions with planted faults, and what the scanner makes of them. */
final class Planted {
  static final int RATE_HZ = 48_000;

  private Planted() {}

  /**
   * Sloping waves, so that each row differs a little from the next. Another seed gives another
   * picture.
   */
  static Picture picture(int seed) {
    Picture picture = Picture.black(240, 120);
    for (int y = 0; y < picture.height(); y++) {
      for (int x = 0; x < picture.width(); x++) {
        double level =
            0.5
                + 0.2 * Math.sin(x / (11.0 + 6 * seed) + y / 9.0)
                + 0.15 * Math.sin(x / (7.0 + seed) - y / 14.0 + seed);
        picture.set(
            x, y, level + 0.1 * Math.sin(x / 40.0), level, level + 0.1 * Math.cos(y / 30.0));
      }
    }
    return picture;
  }

  static FastFax format(Sideband sideband, boolean color) {
    return new FastFax(40_000, 240, 120, 60, color, false, sideband, FastFax.videoFor(10_000));
  }

  static Block send(FastFax format, int seed, double offsetHz, String callSign) {
    FastFaxTransmitter transmitter = new FastFaxTransmitter(format);
    return transmitter
        .send(
            picture(seed),
            Header.EMPTY.with(Field.CALL_SIGN, callSign),
            SignalFormat.real(RATE_HZ),
            transmitter.audioCarrierHz() + offsetHz)
        .readAll();
  }

  /** The sample at which a line of the schedule, or a place within it, comes. */
  static int sampleOf(Block sent, FastFax format, int field, double line) {
    Schedule schedule = new Schedule(format);
    double cycle = schedule.slot(field, 0).cycle() + line * format.lineCycles();
    int marginCycles = 40;
    return sent.length()
        - (int) ((schedule.cycles() + marginCycles - cycle) * RATE_HZ / format.pilotHz());
  }

  static Block joined(Block... parts) {
    Block all = Block.allocate(Arrays.stream(parts).mapToInt(Block::length).sum(), false);
    int at = 0;
    for (Block part : parts) {
      part.copyTo(0, all, at, part.length());
      at += part.length();
    }
    return all;
  }

  static Block from(Block signal, int sample) {
    return signal.slice(sample, signal.length() - sample);
  }

  static List<Reception> receive(Block signal) {
    return new Decoder().decode(SampleSource.of(RATE_HZ, signal)).toList();
  }
}
