package org.triscan.cli.options;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.signal.Text;
import org.triscan.tv.Separator;
import org.triscan.tv.color.PmDetector;
import picocli.CommandLine.Option;

/**
 * The options that choose a receiver's circuits, which {@code decode} and {@code analyze} share.
 */
public final class DetectorOptions {
  private static final List<String> FAST_FAX = List.of("synchronous", "limiting");

  @Option(
      names = "--detector",
      order = 9,
      paramLabel = "NAME",
      description =
          "Fast Fax: synchronous (default) or limiting. secam-7mhz: pll (default), crystal or discriminator, each also with -limited, or secant.")
  @Nullable String detector;

  @Option(
      names = "--separator",
      order = 200,
      paramLabel = "NAME",
      description =
          "adaptive (default), frame, spatial or notch; for PAL and NTSC one-line, three-line or simple, which has no delay line; for pal-fwvga diagonal or diagonal-frame, each also with -5.")
  public Separator separator = Separator.ADAPTIVE;

  /** The detector's name, or "" if none was given. */
  public String name() {
    List<String> names =
        Stream.concat(FAST_FAX.stream(), Arrays.stream(PmDetector.values()).map(Text::name))
            .toList();
    return detector == null ? "" : Text.choose("detector", detector, names, name -> name);
  }

  public boolean isFastFax() {
    return FAST_FAX.contains(name());
  }

  public boolean limits() {
    return name().equals("limiting");
  }

  public PmDetector armstrong() {
    return Arrays.stream(PmDetector.values())
        .filter(each -> Text.name(each).equals(name()))
        .findFirst()
        .orElse(PmDetector.PLL);
  }
}
