package org.triscan.cli.encode;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.options.Values;
import org.triscan.tv.TvOptions;
import org.triscan.tv.send.TvSettings;
import picocli.CommandLine.Option;

/** The options of {@code encode} for television. */
final class TvFlags {

  private static final int MAX_FRAMES = 100_000_000;

  @Option(
      names = "--frames",
      order = 200,
      paramLabel = "N",
      description =
          "How many frames (default: for a still, one colour sequence, or as long as its sound or data).")
  @Nullable Integer frames;

  @Option(
      names = "--fps",
      order = 201,
      paramLabel = "RATE",
      description =
          "The input's frame rate (default: the video's own; for numbered pictures, the mode's).")
  @Nullable Double framesPerSecond;

  @Option(
      names = "--motion",
      order = 202,
      paramLabel = "KIND",
      description =
          "frames (each shows one instant), fields, or auto (default: fields if the video is half as fast again as the mode).")
  TvOptions.Motion motion = TvOptions.Motion.AUTO;

  @Option(
      names = "--carrier",
      order = 203,
      paramLabel = "KIND",
      description =
          "RF of pal-fwvga and secam-7mhz: reduced (the first's default), full (the second's) or dynamic.")
  TvSettings.@Nullable Carrier carrier;

  @Option(
      names = "--system",
      order = 204,
      paramLabel = "LETTER",
      description =
          "Broadcast RF: b, g, i, d, k, l, m or n (default: g for pal, l for secam, m for ntsc).")
  @Nullable String system;

  @Option(
      names = "--no-chroma-swap",
      order = 205,
      description = "secam-7mhz: keep each line on one colour channel.")
  boolean noSwap;

  @Option(
      names = "--linear-deviation",
      order = 206,
      description = "secam-7mhz: make the chroma's phase deviation linear.")
  boolean linear;

  @Option(
      names = "--no-chroma-gamma",
      order = 206,
      description = "secam-iv: send the saturation itself, and not its square root.")
  boolean noGamma;

  @Option(
      names = "--audio",
      order = 207,
      paramLabel = "FILE",
      description = "RF and FM: the sound, mono or stereo at any rate.")
  @Nullable String audio;

  @Option(
      names = "--sound",
      order = 208,
      paramLabel = "SYSTEM",
      description =
          "pal-fwvga: mts (default), pm2, or opus, which sends up to 5.1 channels on the data channel.")
  TvSettings.@Nullable Sound sound;

  @Option(
      names = "--sap",
      order = 209,
      paramLabel = "FILE",
      description = "pal-fwvga MTS: a second audio programme.")
  @Nullable String sap;

  @Option(
      names = "--data",
      order = 210,
      paramLabel = "FILE",
      description = "pal-fwvga RF: a file for the data channel, which also carries --meta.")
  @Nullable String data;

  @Option(
      names = "--captions",
      order = 211,
      paramLabel = "FILE",
      description =
          "SRT or WebVTT captions, for line 21 of a 525-line mode or for the data channel of pal-fwvga RF.")
  @Nullable String captions;

  @Option(
      names = "--detail",
      order = 212,
      description =
          "pal-fwvga RF: send what a still has beyond the raster's size on the data channel.")
  boolean detail;

  TvSettings settings(SideFiles files) {
    TvSettings settings =
        new TvSettings()
            .motion(motion)
            .chromaSwap(!noSwap)
            .linearDeviation(linear)
            .chromaGamma(!noGamma)
            .detail(detail);
    if (frames != null) {
      settings.frames((int) Values.within("--frames", frames, 1, MAX_FRAMES));
    }
    if (framesPerSecond != null) {
      settings.framesPerSecond(Values.within("--fps", framesPerSecond, 0.01, 1000));
    }
    Optional.ofNullable(carrier).ifPresent(settings::carrier);
    Optional.ofNullable(system).ifPresent(settings::system);
    Optional.ofNullable(sound).ifPresent(settings::sound);
    Optional.ofNullable(audio)
        .ifPresent(
            name -> {
              if (sound == TvSettings.Sound.OPUS) {
                settings.opus(files.opus(name, 0));
              } else {
                settings.audio(() -> files.sound(name, 0));
              }
            });
    Optional.ofNullable(captions).map(files::captions).ifPresent(settings::captions);
    Optional.ofNullable(sap).ifPresent(name -> settings.secondAudio(() -> files.sound(name, 0)));
    Optional.ofNullable(data).ifPresent(name -> settings.data(() -> files.data(name)));
    return settings;
  }
}
