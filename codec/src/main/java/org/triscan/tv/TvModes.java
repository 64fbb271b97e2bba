package org.triscan.tv;

import java.util.List;
import java.util.Set;
import org.triscan.dsp.Slope;
import org.triscan.tv.color.ArmstrongPm;
import org.triscan.tv.color.Nir;
import org.triscan.tv.color.Qam;
import org.triscan.tv.color.SecamFm;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.RfSystem;

/** The television standards, as data: Gilstrap's two, and those of ITU-R BT.470 and BT.1700. */
public final class TvModes {
  private static final Raster.Levels EUROPEAN = new Raster.Levels(0.7, 3 / 7.0, 0);
  private static final Raster.Levels AMERICAN = new Raster.Levels(5 / 7.0, 0.4, 0.075);
  private static final Slope BROADCAST_CHROMA = Slope.corner(1.3e6, 2.6e6);
  private static final double PAL_HZ = 4_433_618.75;
  private static final double LINE_525_HZ = 4.5e6 / 286;

  public static final TvMode PAL_FWVGA =
      new TvMode(
          "pal-fwvga",
          "PAL-FWVGA television (J. S. Gilstrap)",
          new Raster(
              526,
              12_624,
              1005,
              854,
              480,
              List.of(16, 191, 366),
              new Raster.Timing(45, 51, 87, 105, 992, 121.5, 975.5),
              new Raster.Vertical(List.of(4.0, 178 + 1 / 3.0, 353 + 2 / 3.0), 7, 3),
              EUROPEAN,
              Slope.corner(4.5e6, 4.75e6)),
          new Qam(3_171_780, true, Slope.corner(7e6 / 3, 3e6), 1.5 / 7),
          RfSystem.FWVGA,
          2,
          Set.of(
              TvMode.Feature.MTS,
              TvMode.Feature.PM_SQUARED,
              TvMode.Feature.DATA_CHANNEL,
              TvMode.Feature.DIAGONAL_COMB));

  public static final TvMode SECAM_7MHZ =
      new TvMode(
          "secam-7mhz",
          "SÉCAM in 7 MHz television (J. S. Gilstrap)",
          new Raster(
              575,
              13_800,
              1522,
              858,
              528,
              List.of(17, 208, 399),
              new Raster.Timing(68, 86, 150, 168, 1500, 194, 1474),
              new Raster.Vertical(List.of(5.0, 196 + 2 / 3.0, 387 + 1 / 3.0), 8, 3),
              EUROPEAN,
              Slope.corner(6e6, 6.25e6)),
          new ArmstrongPm(5_250_900, true, false),
          RfSystem.SEVEN_MHZ,
          4,
          Set.of(TvMode.Feature.PM_SQUARED));

  public static final TvMode PAL =
      new TvMode(
          "pal",
          "625-line PAL",
          lines625(10 / PAL_HZ),
          new Qam(PAL_HZ, true, BROADCAST_CHROMA, 1.5 / 7),
          RfSystem.G,
          4);
  public static final TvMode SECAM =
      new TvMode("secam", "625-line SÉCAM III B", lines625(4.9e-6), new SecamFm(), RfSystem.L, 6);
  public static final TvMode NTSC =
      new TvMode(
          "ntsc",
          "525-line NTSC",
          lines525(5.3, 9 / (227.5 * LINE_525_HZ), AMERICAN),
          new Qam(227.5 * LINE_525_HZ, false, BROADCAST_CHROMA, 0.2),
          RfSystem.M,
          2);

  public static final List<TvMode> ALL =
      List.of(
          PAL_FWVGA,
          SECAM_7MHZ,
          PAL,
          SECAM,
          NTSC,
          new TvMode(
              "secam-iv",
              "625-line SÉCAM IV (NIR)",
              lines625(10 / PAL_HZ),
              Nir.WITH_GAMMA,
              RfSystem.K,
              4),
          new TvMode(
              "pal-m",
              "525-line PAL-M",
              lines525(5.8, 9 / (227.25 * LINE_525_HZ), AMERICAN),
              new Qam(227.25 * LINE_525_HZ, true, BROADCAST_CHROMA, 0.2),
              RfSystem.M,
              4),
          new TvMode(
              "pal-n",
              "625-line PAL-N",
              lines625(9 / 3_582_056.25),
              new Qam(3_582_056.25, true, BROADCAST_CHROMA, 1.5 / 7),
              RfSystem.M,
              4),
          new TvMode(
              "ntsc-443",
              "525-line NTSC at 4.43 MHz",
              lines525(5.3, 10 / PAL_HZ, AMERICAN),
              new Qam(PAL_HZ, false, BROADCAST_CHROMA, 0.2),
              RfSystem.G,
              2),
          new TvMode(
              "pal-60",
              "525-line PAL at 4.43 MHz",
              lines525(5.3, 10 / PAL_HZ, EUROPEAN),
              new Qam(PAL_HZ, true, BROADCAST_CHROMA, 1.5 / 7),
              RfSystem.G,
              4));

  private TvModes() {}

  /** The active line is system I's, which lies within the other systems' tolerances. */
  private static Raster lines625(double burstSeconds) {
    return new Raster(
        625,
        15_625,
        1024,
        768,
        576,
        List.of(22, 335),
        timing(16, 5.6, burstSeconds, 10.4, 62.35),
        new Raster.Vertical(List.of(0.0, 312.5), 5, 2),
        EUROPEAN,
        Slope.corner(6e6, 6.6e6));
  }

  private static Raster lines525(double burstStart, double burstSeconds, Raster.Levels levels) {
    return new Raster(
        525,
        LINE_525_HZ,
        858,
        640,
        480,
        List.of(22, 285),
        timing(13.5, burstStart, burstSeconds, 9.2, 62.06),
        new Raster.Vertical(List.of(3.0, 265.5), 6, 2),
        levels,
        Slope.corner(5.5e6, 6.1e6));
  }

  /** From microseconds, at a rate in MHz. The picture fills the active line. */
  private static Raster.Timing timing(
      double mhz, double burstStart, double burstSeconds, double start, double end) {
    return new Raster.Timing(
        4.7 * mhz,
        burstStart * mhz,
        (burstStart + burstSeconds * 1e6) * mhz,
        start * mhz,
        end * mhz,
        start * mhz,
        end * mhz);
  }
}
