package org.triscan.cli.decode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.DetectorOptions;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.dsp.SignalFormat;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.formats.Capture;
import org.triscan.formats.Recording;
import org.triscan.signal.Forced;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.tv.Separator;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.wefax.FaxMode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that steer the receivers. None is needed. */
public final class ReceiverOptions {

  @Option(
      names = {"-m", "--mode"},
      order = 0,
      paramLabel = "MODE",
      completionCandidates = ModesCommand.Names.class,
      description = "Look for this mode only (default: find it).")
  @Nullable String modeName;

  @Option(
      names = "--tune",
      order = 7,
      paramLabel = "HZ",
      description =
          "Slow scan in IQ: only the station this far from the middle, or at this frequency if the file states its own (default: all).")
  @Nullable Double tunedHz;

  @Option(names = "--no-denoise", order = 8, description = "Leave the noise in the picture.")
  boolean keepNoise;

  @Mixin DetectorOptions circuits = new DetectorOptions();

  @Option(
      names = "--repairs",
      order = 10,
      paramLabel = "NAMES",
      description =
          "What may be undone: all (default), none, or some of tones, echoes, clipping, gain, tuning and timing, with commas between.")
  String repairs = "all";

  @Option(
      names = "--force",
      order = 11,
      description =
          "Slow scan, with -m: read one picture whose first line begins at -ss, without searching or judging.")
  boolean force;

  @Option(
      names = "--slant",
      order = 12,
      paramLabel = "PPM",
      description =
          "Implies --force. How much faster than nominal the lines come (default: measure it).")
  @Nullable Double slantPpm;

  @Option(
      names = "--shift",
      order = 13,
      paramLabel = "PIXELS",
      description =
          "Implies --force. Move the picture this far to the right (default: measure it).")
  @Nullable Double shiftPixels;

  @Option(
      names = "--dc-bias",
      order = 102,
      paramLabel = "N",
      description = "Added to the detected signal, whose range is -3.5 to 3.5.")
  double dcBias;

  @Option(
      names = "--notch",
      order = 103,
      paramLabel = "HZ",
      description = "Cut a whistle this far from the carrier, such as 9k. May be repeated.")
  List<Double> notchesHz = new ArrayList<>();

  @Option(
      names = "--no-cancel",
      order = 104,
      description = "Do not find and cancel whistles and co-channel carriers.")
  boolean keepTones;

  @Option(
      names = "--range",
      order = 150,
      paramLabel = "RANGE",
      description = "YCbCr is studio or full range (default: judge from the picture).")
  @Nullable Range range;

  @Option(
      names = "--linear-deviation",
      order = 201,
      description = "secam-7mhz: take the deviation as linear, where that is not found by itself.")
  boolean linear;

  @Option(
      names = "--motion",
      order = 202,
      paramLabel = "KIND",
      description =
          "frames, fields (a picture for each), or auto (default), which leaves two fields woven in a video file.")
  TvOptions.Motion motion = TvOptions.Motion.AUTO;

  /** What television's receiver puts first. */
  enum Preset {
    NORMAL,
    FAST
  }

  @Option(
      names = "--preset",
      order = 199,
      paramLabel = "NAME",
      description = "normal (default), or fast, which gives up sharpness for speed.")
  Preset preset = Preset.NORMAL;

  TvOptions television(boolean everyFrame, boolean toVideo, TvOutputs outputs) {

    TriscanException.require(
        preset == Preset.NORMAL || circuits.separator == Separator.ADAPTIVE,
        "--preset fast has a separator of its own; give one of the two");
    return new TvOptions(
        preset == Preset.FAST ? Separator.FAST : circuits.separator,
        circuits.armstrong(),
        linear,
        everyFrame,
        toVideo && motion == TvOptions.Motion.AUTO ? TvOptions.Motion.WOVEN : motion,
        outputs.sound(),
        outputs.secondSound(),
        outputs.data(),
        outputs::take);
  }

  Decoder decoder(Context context) {
    Decoder decoder =
        new Decoder()
            .workers(context.workers())
            .denoise(!keepNoise)
            .fastFax(
                new FastFaxOptions(
                    circuits.limits(),
                    Values.within("--dc-bias", dcBias, -3.5, 3.5),
                    notchesHz,
                    !keepTones));
    if (range != null) {
      decoder.range(range);
    }
    decoder.repairs(repairs());
    if (force || slantPpm != null || shiftPixels != null) {
      decoder.force(forced());
    }
    return modeName == null ? decoder : decoder.mode(Modes.named(modeName));
  }

  private Set<Repair> repairs() {
    List<String> names =
        Stream.concat(Stream.of("all", "none"), Stream.of(Repair.values()).map(Text::name))
            .toList();
    List<String> given =
        Stream.of(repairs.split(",", -1))
            .map(name -> Text.choose("repair", name, names, each -> each))
            .toList();
    return Stream.of(Repair.values())
        .filter(kind -> given.contains("all") || given.contains(Text.name(kind)))
        .collect(Collectors.toSet());
  }

  /** A slant or a shift implies --force. */
  private Forced forced() {
    if (modeName == null
        || Modes.named(modeName).isVideo()
        || Modes.named(modeName) instanceof FaxMode) {
      throw TriscanException.usage(
          "--force, --slant and --shift need Fast Fax or a classic mode, as in -m robot36");
    }
    int width = Modes.named(modeName).width();
    return new Forced(
        slantPpm == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.within("--slant", slantPpm, -120_000, 120_000)),
        shiftPixels == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.within("--shift", shiftPixels, -4 * width, 4 * width)));
  }

  /** The options that were given, and that none of these modes has. */
  List<String> idle(Set<Mode> found) {
    Predicate<Mode> fastFax = FastFax.class::isInstance;
    Predicate<Mode> armstrong = mode -> mode instanceof TvMode tv && tv.color().hasVariants();
    record Use(String option, boolean given, Predicate<Mode> applies) {}
    return Stream.of(
            new Use("--tune", tunedHz != null, mode -> !mode.isVideo()),
            new Use(
                "--detector " + circuits.name(),
                !circuits.name().isEmpty(),
                circuits.isFastFax() ? fastFax : armstrong),
            new Use("--dc-bias", dcBias != 0, fastFax),
            new Use("--notch", !notchesHz.isEmpty(), fastFax),
            new Use("--no-cancel", keepTones, fastFax),
            new Use("--range", range != null, SstvMode.class::isInstance),
            new Use("--separator", circuits.separator != Separator.ADAPTIVE, Mode::isVideo),
            new Use("--preset", preset != Preset.NORMAL, Mode::isVideo),
            new Use("--linear-deviation", linear, armstrong),
            new Use("--motion", motion != TvOptions.Motion.AUTO, Mode::isVideo))
        .filter(use -> use.given() && found.stream().noneMatch(use.applies()))
        .map(Use::option)
        .toList();
  }

  /**
   * Tunes the decoder, and gives the test of whether a picture is from a part of the recording that
   * holds the frequency.
   */
  Predicate<Reception> tune(Decoder decoder, Recording recording) {
    if (tunedHz == null) {
      return found -> true;
    }
    double hz = tunedHz;
    SignalFormat format = recording.samples().format();
    TriscanException.require(
        format.complex(),
        "--tune picks a station in an IQ recording, and this is audio; leave it out");
    double edgeHz = format.rateHz() / 2;
    if (Math.abs(hz) <= edgeHz) {
      decoder.tune(hz);
      return found -> true;
    }
    OptionalDouble centreHz =
        recording.facts().captures().stream()
            .map(Capture::centreHz)
            .flatMapToDouble(OptionalDouble::stream)
            .filter(centre -> Math.abs(hz - centre) <= edgeHz)
            .findFirst();
    TriscanException.require(
        centreHz.isPresent(),
        "--tune must be within "
            + Text.hertz(edgeHz)
            + " of "
            + (recording.centreHz().isPresent()
                ? "0, or of the recording's " + Text.hertz(recording.centreHz().getAsDouble())
                : "0, since the recording does not state its frequency"));
    decoder.tune(hz - centreHz.getAsDouble());
    return found -> recording.captureOf(found).centreHz().equals(centreHz);
  }

  /** The error for a signal that gave nothing. */
  public static TriscanException noPicture(Recording recording, Collection<Sign> seen) {
    SignalFormat format = recording.samples().format();
    Optional<Sign> sign =
        seen.stream().filter(Sign::isPicture).findFirst().or(() -> seen.stream().findFirst());
    String advice =
        sign.isPresent()
            ? "it holds " + sign.get().what()
            : format.rateHz() < 5500
                ? "its sample rate of "
                    + Text.hertz(format.rateHz())
                    + " is too low for any mode; record at 8 kHz or more"
                : "'triscan analyze' shows what it holds";
    return new TriscanException(
        TriscanException.Kind.NO_PICTURE,
        "no picture found in the signal"
            + (recording.facts().rateFromName()
                ? " at "
                    + Text.hertz(format.rateHz())
                    + ", the rate in its name (--input-rate gives another)"
                : "")
            + "; "
            + advice,
        null);
  }
}
