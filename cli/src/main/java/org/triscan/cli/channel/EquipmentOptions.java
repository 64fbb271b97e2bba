package org.triscan.cli.channel;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.triscan.channel.CheapRadio;
import org.triscan.channel.VideoFaults;
import org.triscan.cli.options.Values;
import org.triscan.dsp.SampleSource;
import org.triscan.signal.Reception;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvMode;
import picocli.CommandLine.Option;

/** The options for the faults of players, amplifiers and receivers. */
final class EquipmentOptions {
  @Option(
      names = "--wow",
      order = 400,
      paramLabel = "PPM[,HZ]",
      description =
          "Composite video: the speed strays this far, as a disc's does (default: 25 times a second).")
  String wow = "0";

  @Option(
      names = "--tape",
      order = 401,
      description =
          "Composite video: a recorder's jitter and head switch, under a steady subcarrier.")
  boolean tape;

  @Option(
      names = "--sync-level",
      order = 402,
      paramLabel = "PERCENT",
      description = "Composite video: squash the syncs to this much of their depth.")
  double syncPercent = 100;

  @Option(
      names = "--differential-phase",
      order = 403,
      paramLabel = "DEGREES",
      description = "Composite video: turn the subcarrier this far from black to white.")
  double differentialDegrees;

  @Option(
      names = "--hum",
      order = 404,
      paramLabel = "HZ",
      description = "IQ: the carrier swings this far, 100 times a second.")
  double humHz;

  @Option(
      names = "--linewidth",
      order = 405,
      paramLabel = "HZ",
      description = "IQ: phase noise that makes the carrier this wide.")
  double linewidthHz;

  @Option(
      names = "--capture",
      order = 406,
      paramLabel = "RATE",
      description = "Record at this rate, which cuts off what does not fit.")
  @Nullable Double captureHz;

  VideoFaults video() {
    double[] n = Values.numbers("--wow", wow, 2, 25);
    return new VideoFaults(
        Values.within("--wow", n[0], 0, 10_000),
        Values.within("--wow's rate", n[1], 1, 1000),
        tape,
        Values.within("--sync-level", syncPercent, 0, 200) / 100,
        Values.within("--differential-phase", differentialDegrees, -180, 180));
  }

  CheapRadio radio() {
    return new CheapRadio(
        Values.within("--hum", humHz, 0, 1e6),
        Values.within("--linewidth", linewidthHz, 0, 1e6),
        captureHz == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.rate("--capture", captureHz)));
  }

  /** The signal as it leaves the player. */
  SampleSource played(SampleSource signal, Optional<Reception> found, long seed) {
    TriscanException.require(
        signal.format().complex() || !radio().isUnsteady(),
        "--hum and --linewidth need an IQ signal");
    if (!video().any()) {
      return signal;
    }
    if (signal.format().complex()
        || !(found.map(Reception::mode).orElse(null) instanceof TvMode mode)) {
      throw TriscanException.usage(
          "--wow, --tape, --sync-level and --differential-phase need composite video");
    }
    return video()
        .apply(
            signal,
            mode.color().subcarrierHz(),
            mode.raster().frameHz() * mode.raster().fields(),
            seed);
  }
}
