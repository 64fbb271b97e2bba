package org.triscan.cli.encode;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.options.Values;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.send.FastFaxSettings;
import picocli.CommandLine.Option;

/** The options of {@code encode} that choose a Fast Fax variant. */
final class FastFaxFlags {

  enum Modem {
    QAM32,
    COFDM,
    NONE
  }

  @Option(
      names = "--clock",
      order = 100,
      paramLabel = "HZ",
      description =
          "The master clock, 4.8k to 96k (default: 40k). Time and bandwidth scale with it.")
  double clockHz = FastFax.DEFAULT.clockHz();

  @Option(
      names = "--size",
      order = 101,
      paramLabel = "WxH",
      description = "The picture's size (default: 720x480).")
  Values.@Nullable Size size;

  @Option(
      names = "--orientation",
      order = 102,
      paramLabel = "WAY",
      description = "auto (default), landscape, or portrait, which is sent turned.")
  FastFaxSettings.Orientation orientation = FastFaxSettings.Orientation.AUTO;

  @Option(names = "--bw", order = 103, description = "Black and white, in 61%% of the time.")
  boolean blackAndWhite;

  @Option(
      names = "--luma-period",
      order = 104,
      paramLabel = "CYCLES",
      description = "Stretch any width into this many pilot cycles (default: width / 4).")
  @Nullable Integer lumaCycles;

  @Option(
      names = "--sideband",
      order = 105,
      paramLabel = "KIND",
      description = "dsb (default), vsb or ssb.")
  Sideband sideband = Sideband.DSB;

  @Option(
      names = "--bandwidth",
      order = 106,
      paramLabel = "HZ",
      description =
          "The channel's width, apart from the clock. A narrow one gives a softer picture.")
  @Nullable Double bandwidthHz;

  @Option(
      names = "--corner",
      order = 107,
      paramLabel = "HZ",
      description = "The video's -3 dB point (default: 7/8 of its cut-off).")
  @Nullable Double cornerHz;

  @Option(
      names = "--carrier-hz",
      order = 108,
      paramLabel = "HZ",
      description = "Where the carrier lies in the file (default: 12k in audio, 0 in IQ).")
  @Nullable Double carrierHz;

  @Option(
      names = "--modem",
      order = 109,
      paramLabel = "NAME",
      description = "The data header's modem: qam32 (default), cofdm, or none for no header.")
  Modem modem = Modem.QAM32;

  @Option(
      names = "--vsync",
      order = 110,
      paramLabel = "CYCLES",
      description = "A field pulse's length, in pilot cycles (default: 96).")
  int vSync = Geometry.USUAL.vSync();

  @Option(
      names = "--hsync",
      order = 111,
      paramLabel = "CYCLES",
      description = "A line sync's (default: 10).")
  int hSync = Geometry.USUAL.hSync();

  @Option(
      names = "--pad",
      order = 112,
      paramLabel = "CYCLES",
      description = "That of the pad on each side of a sync (default: 4).")
  int pad = Geometry.USUAL.pad();

  @Option(
      names = "--front-porch",
      order = 113,
      paramLabel = "CYCLES",
      description = "The front porch's (default: 18).")
  int frontPorch = Geometry.USUAL.frontPorch();

  @Option(
      names = "--chroma-id",
      order = 114,
      paramLabel = "CYCLES",
      description = "That of each half of the colour ID (default: 6).")
  int idHalf = Geometry.USUAL.idHalf();

  FastFaxSettings settings() {
    FastFaxSettings settings =
        new FastFaxSettings()
            .clock(clockHz)
            .orientation(orientation)
            .color(!blackAndWhite)
            .sideband(sideband)
            .geometry(new Geometry(vSync, hSync, pad, frontPorch, idHalf))
            .modem(
                switch (modem) {
                  case QAM32 -> Optional.of(HeaderModem.QAM32);
                  case COFDM -> Optional.of(HeaderModem.COFDM);
                  case NONE -> Optional.empty();
                });
    Optional.ofNullable(size).ifPresent(given -> settings.size(given.width(), given.height()));
    Optional.ofNullable(lumaCycles).ifPresent(settings::lumaPeriod);
    Optional.ofNullable(bandwidthHz).ifPresent(settings::bandwidth);
    Optional.ofNullable(cornerHz).ifPresent(settings::corner);
    Optional.ofNullable(carrierHz).ifPresent(settings::carrier);
    return settings;
  }
}
