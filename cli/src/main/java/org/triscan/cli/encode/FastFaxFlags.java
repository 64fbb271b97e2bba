package org.triscan.cli.encode;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.options.Values;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Sideband;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Header;
import picocli.CommandLine.Option;

/** The options of {@code encode} that choose a Fast Fax variant. */
final class FastFaxFlags {
  enum Orientation {
    AUTO,
    LANDSCAPE,
    PORTRAIT
  }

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
          "Fast Fax: the master clock, 4.8k to 96k (default: 40k). Time and bandwidth scale with it.")
  double clockHz = FastFax.DEFAULT.clockHz();

  @Option(
      names = "--size",
      order = 101,
      paramLabel = "WxH",
      description = "Fast Fax: the picture's size (default: 720x480).")
  Values.@Nullable Size size;

  @Option(
      names = "--orientation",
      order = 102,
      paramLabel = "WAY",
      description = "Fast Fax: auto (default), landscape, or portrait, which is sent turned.")
  Orientation orientation = Orientation.AUTO;

  @Option(
      names = "--bw",
      order = 103,
      description = "Fast Fax: black and white, in 61%% of the time.")
  boolean blackAndWhite;

  @Option(
      names = "--luma-period",
      order = 104,
      paramLabel = "CYCLES",
      description = "Fast Fax: stretch any width into this many pilot cycles (default: width / 4).")
  @Nullable Integer lumaCycles;

  @Option(
      names = "--sideband",
      order = 105,
      paramLabel = "KIND",
      description = "Fast Fax: dsb (default), vsb or ssb.")
  Sideband sideband = Sideband.DSB;

  @Option(
      names = "--bandwidth",
      order = 106,
      paramLabel = "HZ",
      description = "Fast Fax: the channel's width, apart from the clock.")
  @Nullable Double bandwidthHz;

  @Option(
      names = "--corner",
      order = 107,
      paramLabel = "HZ",
      description = "Fast Fax: the video's -3 dB point (default: 7/8 of its cut-off).")
  @Nullable Double cornerHz;

  @Option(
      names = "--carrier-hz",
      order = 108,
      paramLabel = "HZ",
      description =
          "Fast Fax: where the carrier lies in the file (default: 12k in audio, 0 in IQ).")
  @Nullable Double carrierHz;

  @Option(
      names = "--modem",
      order = 109,
      paramLabel = "NAME",
      description =
          "Fast Fax: the data header's modem: qam32 (default), cofdm, or none for no header.")
  Modem modem = Modem.QAM32;

  /**
   * The variant for a picture. One that was received keeps its size unless another is asked for.
   */
  FastFax format(Optional<Rows> picture, Header stored) {
    Values.Size sent =
        size != null
            ? size
            : HeaderParameters.parse(stored)
                .filter(before -> before.width() % 4 == 0)
                .map(before -> new Values.Size(before.width(), before.height()))
                .orElse(new Values.Size(FastFax.DEFAULT.width(), FastFax.DEFAULT.height()));
    boolean tall = sent.height() > sent.width();
    boolean portrait =
        orientation == Orientation.PORTRAIT
            || (orientation == Orientation.AUTO
                && (tall
                    || (sent.width() > sent.height()
                        && picture.filter(rows -> rows.height() > rows.width()).isPresent())));
    int width = tall && portrait ? sent.height() : sent.width();
    int height = tall && portrait ? sent.width() : sent.height();
    double cutoffHz = bandwidthHz == null ? clockHz / 4 : sideband.cutoffHz(bandwidthHz, clockHz);
    return new FastFax(
            clockHz,
            width,
            height,
            lumaCycles == null ? width / 4 : lumaCycles,
            !blackAndWhite,
            portrait,
            sideband,
            cornerHz == null ? FastFax.videoFor(cutoffHz) : Slope.corner(cornerHz, cutoffHz))
        .checked();
  }

  SampleSource send(FastFax format, Rows picture, Header header, Encoding encoding) {
    if (modem == Modem.NONE && header.textBytes() > 0) {
      encoding.context().messages().warn("--modem none leaves the header's fields out");
    }
    FastFaxTransmitter transmitter =
        new FastFaxTransmitter(
            format,
            modem == Modem.NONE
                ? Optional.empty()
                : Optional.of(HeaderModem.valueOf(modem.name())));
    double carrier =
        carrierHz != null ? carrierHz : encoding.complex() ? 0 : transmitter.audioCarrierHz();
    Picture fitted =
        format.portrait()
            ? encoding.fit().apply(picture, format.height(), format.width())
            : encoding.fit().apply(picture, format.width(), format.height());
    return transmitter.send(
        fitted, header, encoding.format(transmitter.defaultRateHz(carrier)), carrier);
  }
}
