package org.triscan.sstv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.triscan.radio.AudioSegment;
import org.triscan.signal.TriscanException;
import org.triscan.signal.Vis;

/** The call sign that follows a picture, as six-bit symbols. */
public final class FskId {
  private static final double ONE_HZ = 1900;
  private static final double ZERO_HZ = 2100;
  private static final double BIT_SECONDS = 0.022;

  /** Of the zero tone, before and after the bits. */
  private static final double LEAD_SECONDS = 0.1;

  /** Black comes first. QSSTV reads no ID without it. */
  private static final double BLACK_SECONDS = 0.3;

  /** The most characters that QSSTV and MMSSTV read. */
  private static final int QSSTV_LONGEST = 9;

  private static final int MMSSTV_LONGEST = 16;
  private static final int BITS = 6;
  private static final int OPENING = 0x2A;
  private static final int CLOSING = 0x01;
  private static final int LONGEST = 32;

  /** How long after the picture its first bit may come. */
  private static final double WAIT_SECONDS = 0.6;

  private FskId() {}

  public static List<Vis.Tone> tones(String callSign) {
    String text = callSign.toUpperCase(Locale.ROOT);
    if (!text.matches("[ \"-_]{0," + LONGEST + "}")) {
      throw TriscanException.usage(
          "an FSK ID holds up to "
              + LONGEST
              + " ASCII letters, digits and marks such as / and -, so it cannot carry '"
              + callSign
              + "'");
    }
    if (text.isEmpty()) {
      return List.of();
    }
    List<Vis.Tone> tones =
        new ArrayList<>(
            List.of(
                new Vis.Tone(SstvMode.BLACK_HZ, BLACK_SECONDS),
                new Vis.Tone(ZERO_HZ, LEAD_SECONDS),
                new Vis.Tone(ONE_HZ, BIT_SECONDS)));
    int[] characters = text.chars().map(c -> c - ' ').toArray();
    for (int symbol :
        IntStream.concat(
                IntStream.concat(IntStream.of(OPENING), Arrays.stream(characters)),
                IntStream.of(CLOSING, Arrays.stream(characters).reduce(0, (a, b) -> a ^ b)))
            .toArray()) {
      for (int bit = 0; bit < BITS; bit++) {
        tones.add(new Vis.Tone(((symbol >> bit) & 1) != 0 ? ONE_HZ : ZERO_HZ, BIT_SECONDS));
      }
    }
    tones.add(new Vis.Tone(ZERO_HZ, LEAD_SECONDS));
    return tones;
  }

  /** Why other programs would not show a call sign, if they would not. */
  static Optional<String> tooLong(String callSign) {
    return Optional.of(
            "the call sign has "
                + callSign.length()
                + " characters, and "
                + (callSign.length() > MMSSTV_LONGEST
                    ? "MMSSTV reads no FSK ID of over " + MMSSTV_LONGEST + ", nor QSSTV one"
                    : "QSSTV reads no FSK ID")
                + " of over "
                + QSSTV_LONGEST)
        .filter(words -> callSign.length() > QSSTV_LONGEST && callSign.length() <= LONGEST);
  }

  /**
   * The call sign after a picture's end, if one is there and its check holds. It reads no further
   * than it must.
   */
  public static Optional<String> read(
      BiFunction<Double, Double, AudioSegment> recording, double endSeconds, double offsetHz) {
    AudioSegment opening =
        recording.apply(endSeconds, endSeconds + WAIT_SECONDS + (BITS + 1) * BIT_SECONDS);
    double step = BIT_SECONDS / 6;
    double[] bits = new double[(int) ((opening.endSeconds() - endSeconds) / step) + 1];
    Arrays.setAll(bits, i -> softBit(opening, endSeconds + i * step, offsetHz));
    int pattern = OPENING << 4 | 0b1000;
    int best = -1;
    double most = 0.5 * (BITS + 4);
    for (int first = 0; first + 6 * (BITS + 3) < bits.length; first++) {
      double score = 0;
      for (int bit = 0; bit < BITS + 4; bit++) {
        score += bits[first + 6 * bit] * (((pattern >> bit) & 1) != 0 ? 1 : -1);
      }
      best = score > most ? first : best;
      most = Math.max(most, score);
    }
    return best < 0
        ? Optional.empty()
        : text(recording, endSeconds + best * step + (BITS + 4) * BIT_SECONDS, offsetHz);
  }

  private static Optional<String> text(
      BiFunction<Double, Double, AudioSegment> recording, double start, double offsetHz) {
    StringBuilder text = new StringBuilder();
    int check = 0;
    while (text.length() <= LONGEST) {
      double at = start + text.length() * BITS * BIT_SECONDS;
      int symbol = symbol(recording, at, offsetHz);
      if (symbol == CLOSING) {
        // pySSTV sends no check, and then the closing symbol must be followed by neither tone.
        boolean unchecked =
            isClear(recording, start, at + BITS * BIT_SECONDS, offsetHz)
                && !isClear(
                    recording, at + BITS * BIT_SECONDS, at + (BITS + 2) * BIT_SECONDS, offsetHz);
        return unchecked || check == symbol(recording, at + BITS * BIT_SECONDS, offsetHz)
            ? Optional.of(text.toString().strip())
            : Optional.empty();
      }
      text.append((char) (symbol + ' '));
      check ^= symbol;
    }
    return Optional.empty();
  }

  /** Whether every bit of a stretch is one of the two tones and little else. */
  private static boolean isClear(
      BiFunction<Double, Double, AudioSegment> recording, double from, double to, double offsetHz) {
    AudioSegment audio = recording.apply(from, to);
    for (double at = from + 0.003; at < to - BIT_SECONDS / 2; at += BIT_SECONDS) {
      double length = BIT_SECONDS - 0.006;
      double tone =
          Math.max(
              audio.tonePower(at, length, ONE_HZ + offsetHz),
              audio.tonePower(at, length, ZERO_HZ + offsetHz));
      if (tone
          <= 0.4 * audio.tuned(at, (int) (length * audio.rateHz()), ONE_HZ).meanPower() + 1e-12) {
        return false;
      }
    }
    return true;
  }

  private static int symbol(
      BiFunction<Double, Double, AudioSegment> recording, double seconds, double offsetHz) {
    AudioSegment audio = recording.apply(seconds, seconds + BITS * BIT_SECONDS);
    return IntStream.range(0, BITS)
        .map(bit -> softBit(audio, seconds + bit * BIT_SECONDS, offsetHz) > 0 ? 1 << bit : 0)
        .sum();
  }

  private static double softBit(AudioSegment audio, double seconds, double offsetHz) {
    double one = audio.tonePower(seconds + 0.001, BIT_SECONDS - 0.002, ONE_HZ + offsetHz);
    double zero = audio.tonePower(seconds + 0.001, BIT_SECONDS - 0.002, ZERO_HZ + offsetHz);
    return (one - zero) / (one + zero + 1e-20);
  }
}
