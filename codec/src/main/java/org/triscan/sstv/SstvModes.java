package org.triscan.sstv;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.signal.Vis;
import org.triscan.sstv.SstvMode.Kind;
import org.triscan.sstv.SstvMode.Part;

/** The table of modes. Times are in milliseconds, and are MMSSTV's where programs disagree. */
public final class SstvModes {
  public static final List<SstvMode> ALL =
      List.of(
          martin(1, 44, 256, 146.432),
          martin(2, 40, 256, 73.216),
          martin(3, 36, 128, 146.432),
          martin(4, 32, 128, 73.216),
          scottie("1", 60, 256, 138.24),
          scottie("2", 56, 256, 88.064),
          scottie("3", 52, 128, 138.24),
          scottie("4", 48, 128, 88.064),
          scottie("DX", 76, 256, 345.6),
          mode(
              "robot12",
              "Robot 12",
              0,
              160,
              120,
              sync(7),
              scan(Kind.LUMA, 60),
              scan(Kind.PARITY, 3),
              scan(Kind.CR_OR_CB, 30)),
          robot(24, 4, 120, 6, 2, 92, 3, 1),
          mode(
              "robot36",
              "Robot 36",
              Vis.withParity(8),
              320,
              240,
              sync(9),
              gap(3),
              scan(Kind.LUMA, 88),
              scan(Kind.PARITY, 4.5),
              tone(1900, 1.5),
              scan(Kind.CR_OR_CB, 44)),
          robot(72, 12, 240, 9, 3, 138, 4.5, 1.5),
          mode(
              "bw8",
              "Robot B&W 8",
              Vis.withParity(2),
              160,
              120,
              sync(6),
              gap(2),
              scan(Kind.LUMA, 58.89709)),
          // MMSSTV and QSSTV send this code with odd parity.
          mode("bw12", "Robot B&W 12", 0x86, 160, 120, sync(6), gap(2), scan(Kind.LUMA, 92)),
          mode("bw24", "Robot B&W 24", Vis.withParity(10), 320, 240, sync(7), scan(Kind.LUMA, 93)),
          mode(
              "bw36", "Robot B&W 36", Vis.withParity(14), 320, 240, sync(12), scan(Kind.LUMA, 138)),
          mode(
              "bw-classic",
              "Original 8 s B&W",
              SstvMode.NO_VIS,
              120,
              120,
              sync(5),
              scan(Kind.LUMA, 1000 / 15.0 - 5)),
          pd(50, 93, 320, 256, 91.52),
          pd(90, 99, 320, 256, 170.24),
          pd(120, 95, 640, 496, 121.6),
          pd(160, 98, 512, 400, 195.584),
          pd(180, 96, 640, 496, 183.04),
          pd(240, 97, 640, 496, 244.48),
          pd(290, 94, 800, 616, 228.8),
          wraase(60, 59, 5.5006, 78.128),
          wraase(120, 63, 5.52248, 156.5),
          wraase(180, 55, 5.5225, 235),
          pasokon(3, 113, 4800),
          pasokon(5, 114, 3200),
          pasokon(7, 115, 2400),
          mr(73, 0x45, 138),
          mr(90, 0x46, 171),
          mr(115, 0x49, 220),
          mr(140, 0x4A, 269),
          mr(175, 0x4C, 337),
          ml(180, 0x85, 176.5),
          ml(240, 0x86, 236.5),
          ml(280, 0x89, 277.5),
          ml(320, 0x8A, 317.5),
          mp(73, 0x25, 140),
          mp(115, 0x29, 223),
          mp(140, 0x2A, 270),
          mp(175, 0x2C, 340));

  private static final List<SstvMode> OTHER_LAYOUTS =
      List.of(
          shortScottie("1", 60, 138.24),
          shortScottie("2", 56, 88.064),
          shortScottie("DX", 76, 345.6),
          mode(
              "bw8",
              "Robot B&W 8",
              Vis.withParity(2),
              160,
              120,
              sync(7),
              scan(Kind.LUMA, 59.89709)),
          mode("bw12", "Robot B&W 12", 0x86, 160, 120, sync(7), scan(Kind.LUMA, 93)),
          robot(24, 4, 120, 9, 3, 88, 4.5, 1.5));

  /** libsstv's lines, which are of other lengths than the table's. */
  private static final List<SstvMode> OTHER_TIMINGS =
      List.of(
          mode(
              "robot12",
              "Robot 12",
              0,
              160,
              120,
              sync(9),
              gap(3),
              scan(Kind.LUMA, 60),
              scan(Kind.PARITY, 4.5),
              tone(1900, 1.5),
              scan(Kind.CR_OR_CB, 30)),
          mode("bw8", "Robot B&W 8", Vis.withParity(2), 160, 120, sync(10), scan(Kind.LUMA, 56)),
          mode(
              "bw24", "Robot B&W 24", Vis.withParity(10), 320, 240, sync(12), scan(Kind.LUMA, 93)));

  /** The table's modes, and then the other timings that programs send under their names. */
  public static final List<SstvMode> RECEIVED =
      Stream.concat(ALL.stream(), OTHER_TIMINGS.stream()).toList();

  /** Each AVT mode has four codes, for its narrow and interference-proof forms. */
  private static final Map<Integer, Foreign> FOREIGN =
      Map.of(
          51,
          new Foreign("Wraase SC2-30", 31),
          64,
          new Foreign("AVT 24", 32),
          68,
          new Foreign("AVT 90", 98),
          72,
          new Foreign("AVT 94", 102),
          80,
          new Foreign("AVT 188", 196),
          85,
          new Foreign("FAX480", 139));

  /**
   * A mode that is known by its VIS and is not received, with about how long it lasts after that.
   */
  public record Foreign(String name, double seconds) {}

  private SstvModes() {}

  /**
   * The mode of a received VIS. Parity is not held against it, since the syncs are checked anyway.
   */
  public static Optional<SstvMode> ofVis(int word) {
    // libsstv numbers each black-and-white mode three times, once for each colour that it may show.
    int code =
        word > 0xFF
            ? word
            : (word & 0x7F) < 16 && (word & 1) != 0 ? (word & 0x7C) + 2 : word & 0x7F;
    return ALL.stream()
        .filter(
            mode ->
                mode.hasVis()
                    && (mode.visWord() > 0xFF ? mode.visWord() : mode.visWord() & 0x7F) == code)
        .findFirst();
  }

  /** The table's mode that a timing is sent as. */
  public static SstvMode listed(SstvMode timing) {
    return ALL.stream().filter(timing::isNamedAs).findFirst().orElse(timing);
  }

  /** A mode that has a VIS and is not in the table. */
  public static Optional<Foreign> foreign(int word) {
    int code = word & 0x7F;
    return word > 0xFF
        ? Optional.empty()
        : Optional.ofNullable(FOREIGN.get(code >= 64 && code < 76 ? code & ~3 : code));
  }

  /**
   * The ways in which programs lay out a mode's line, the usual one first. All last equally long.
   */
  public static List<SstvMode> layouts(SstvMode mode) {
    return Stream.concat(
            Stream.of(mode),
            OTHER_LAYOUTS.stream()
                .filter(
                    other ->
                        other.visWord() == mode.visWord()
                            && Math.abs(other.lineSeconds() - mode.lineSeconds()) < 1e-6))
        .toList();
  }

  /** pySSTV takes a second gap out of each scan. */
  private static SstvMode shortScottie(String number, int code, double ms) {
    Part gap = gap(1.5);
    return mode(
        "scottie" + number,
        "Scottie " + number,
        Vis.withParity(code),
        320,
        256,
        gap,
        scan(Kind.GREEN, ms - 1.5),
        gap,
        gap,
        scan(Kind.BLUE, ms - 1.5),
        gap,
        sync(9),
        gap,
        scan(Kind.RED, ms - 1.5),
        gap);
  }

  private static SstvMode martin(int number, int code, int height, double ms) {
    Part gap = gap(0.572);
    return mode(
        "martin" + number,
        "Martin " + number,
        Vis.withParity(code),
        320,
        height,
        sync(4.862),
        gap,
        scan(Kind.GREEN, ms),
        gap,
        scan(Kind.BLUE, ms),
        gap,
        scan(Kind.RED, ms),
        gap);
  }

  private static SstvMode scottie(String number, int code, int height, double ms) {
    Part gap = gap(1.5);
    return mode(
        "scottie" + number,
        "Scottie " + number,
        Vis.withParity(code),
        320,
        height,
        gap,
        scan(Kind.GREEN, ms),
        gap,
        scan(Kind.BLUE, ms),
        sync(9),
        gap,
        scan(Kind.RED, ms));
  }

  private static SstvMode robot(
      int number,
      int code,
      int height,
      double syncMs,
      double porchMs,
      double lumaMs,
      double markMs,
      double restMs) {
    return mode(
        "robot" + number,
        "Robot " + number,
        Vis.withParity(code),
        320,
        height,
        sync(syncMs),
        gap(porchMs),
        scan(Kind.LUMA, lumaMs),
        gap(markMs),
        tone(1900, restMs),
        scan(Kind.CR, lumaMs / 2),
        tone(2300, markMs),
        tone(1900, restMs),
        scan(Kind.CB, lumaMs / 2));
  }

  private static SstvMode pd(int number, int code, int width, int height, double ms) {
    return twoRows(
        "pd" + number, "PD " + number, Vis.withParity(code), width, height, 20, 2.08, ms);
  }

  private static SstvMode mp(int number, int code, double ms) {
    return twoRows(
        "mp" + number, "MMSSTV MP" + number, Vis.EXTENDED | code << 8, 320, 256, 9, 1, ms);
  }

  private static SstvMode twoRows(
      String name,
      String description,
      int word,
      int width,
      int height,
      double syncMs,
      double porchMs,
      double ms) {
    return mode(
        name,
        description,
        word,
        width,
        height,
        sync(syncMs),
        gap(porchMs),
        scan(Kind.LUMA, ms),
        scan(Kind.CR, ms),
        scan(Kind.CB, ms),
        scan(Kind.NEXT_LUMA, ms));
  }

  private static SstvMode wraase(int number, int code, double syncMs, double ms) {
    return mode(
        "sc2-" + number,
        "Wraase SC2-" + number,
        Vis.withParity(code),
        320,
        256,
        sync(syncMs),
        gap(0.5),
        scan(Kind.RED, ms),
        scan(Kind.GREEN, ms),
        scan(Kind.BLUE, ms));
  }

  /** Pasokon counts everything in pixels. */
  private static SstvMode pasokon(int number, int code, double pixelHz) {
    double pixel = 1000 / pixelHz;
    Part gap = gap(5 * pixel);
    return mode(
        "p" + number,
        "Pasokon P" + number,
        Vis.withParity(code),
        640,
        496,
        sync(25 * pixel),
        gap,
        scan(Kind.RED, 640 * pixel),
        gap,
        scan(Kind.GREEN, 640 * pixel),
        gap,
        scan(Kind.BLUE, 640 * pixel),
        gap);
  }

  private static SstvMode mr(int number, int code, double ms) {
    return halfChroma("MR" + number, code, 320, 256, ms);
  }

  private static SstvMode ml(int number, int code, double ms) {
    return halfChroma("ML" + number, code, 640, 496, ms);
  }

  private static SstvMode halfChroma(String name, int code, int width, int height, double ms) {

    Part hold = scan(Kind.HOLD, 0.1);
    return mode(
        name,
        "MMSSTV " + name,
        Vis.EXTENDED | code << 8,
        width,
        height,
        sync(9),
        gap(1),
        scan(Kind.LUMA, ms),
        hold,
        scan(Kind.CR, ms / 2),
        hold,
        scan(Kind.CB, ms / 2),
        hold);
  }

  private static SstvMode mode(
      String name, String description, int word, int width, int height, Part... line) {
    return new SstvMode(
        name.toLowerCase(Locale.ROOT), description, word, width, height, List.of(line));
  }

  private static Part sync(double ms) {
    return tone(SstvMode.SYNC_HZ, ms);
  }

  private static Part gap(double ms) {
    return tone(SstvMode.BLACK_HZ, ms);
  }

  private static Part tone(double hz, double ms) {
    return new Part(Kind.TONE, ms / 1000, hz);
  }

  private static Part scan(Kind kind, double ms) {
    return new Part(kind, ms / 1000, 0);
  }
}
