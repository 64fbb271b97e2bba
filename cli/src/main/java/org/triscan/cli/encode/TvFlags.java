package org.triscan.cli.encode;

import static org.triscan.signal.TriscanException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.picture.Rows;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;
import org.triscan.tv.Programme;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.TvOptions;
import org.triscan.tv.TvTransmitter;
import org.triscan.tv.color.ArmstrongPm;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.MonoSound;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sound.PmSquared;
import picocli.CommandLine.Option;

/** The options of {@code encode} for television, and the sending itself. */
final class TvFlags {
  enum Carrier {
    REDUCED,
    FULL,
    DYNAMIC
  }

  enum Sound {
    MTS,
    PM2
  }

  private static final int MAX_FRAMES = 100_000_000;

  @Option(
      names = "--frames",
      order = 200,
      paramLabel = "N",
      description =
          "Television: how many frames (default: for a still, one colour sequence, or as long as its sound or data).")
  @Nullable Integer frames;

  @Option(
      names = "--fps",
      order = 201,
      paramLabel = "RATE",
      description =
          "Television: the input's frame rate (default: the video's own; for numbered pictures, the mode's).")
  @Nullable Double framesPerSecond;

  @Option(
      names = "--motion",
      order = 202,
      paramLabel = "KIND",
      description =
          "Television: frames (each shows one instant), fields, or auto (default: fields if the video is half as fast again as the mode).")
  TvOptions.Motion motion = TvOptions.Motion.AUTO;

  @Option(
      names = "--carrier",
      order = 203,
      paramLabel = "KIND",
      description =
          "RF of pal-fwvga and secam-7mhz: reduced (the first's default), full (the second's) or dynamic.")
  @Nullable Carrier carrier;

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
      description = "secam-7mhz: make the chroma's phase deviation linear; decode needs it too.")
  boolean linear;

  @Option(
      names = "--audio",
      order = 207,
      paramLabel = "FILE",
      description = "Television RF: the sound, mono or stereo at any rate.")
  @Nullable String audio;

  @Option(
      names = "--sound",
      order = 208,
      paramLabel = "SYSTEM",
      description = "pal-fwvga: mts (default) or pm2.")
  @Nullable Sound sound;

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

  /**
   * Refuses what the mode or the kind of signal cannot do, and gives the mode as the options vary
   * it.
   */
  TvMode mode(TvMode named, boolean rf) {
    boolean fwvga = named.name().equals(TvModes.PAL_FWVGA.name());
    require(
        rf || (audio == null && sap == null),
        "a composite signal has no sound; add --signal rf, or leave out --audio");
    require(
        rf || (data == null && carrier == null && system == null),
        "a composite signal has no carrier or data channel; add --signal rf");
    require(
        fwvga
            || (sap == null
                && data == null
                && (sound == null || (sound == Sound.PM2 && named.color() instanceof ArmstrongPm))),
        "only pal-fwvga has --sap, --data and a choice of --sound");
    require(
        sap == null || sound != Sound.PM2,
        "PM² has no second programme; leave out --sap or use --sound mts");
    require(
        named.rf().boosted() ? system == null : carrier == null,
        "--system is for the broadcast modes, and --carrier for pal-fwvga and secam-7mhz");
    require(
        named.color() instanceof ArmstrongPm || !(noSwap || linear),
        "--no-chroma-swap and --linear-deviation are for secam-7mhz");
    if (frames != null) {
      Values.within("--frames", frames, 1, MAX_FRAMES);
    }
    if (framesPerSecond != null) {
      Values.within("--fps", framesPerSecond, 0.01, 1000);
    }
    TvMode mode =
        named.color() instanceof ArmstrongPm pm
            ? named.with(new ArmstrongPm(pm.subcarrierHz(), !noSwap, linear))
            : named;
    if (system != null) {
      return mode.with(RfSystem.lettered(system));
    }
    return carrier == null
        ? mode
        : mode.with(
            mode.rf()
                .with(
                    RfSystem.Modulation.zeroAt(
                        carrier == Carrier.FULL ? RfSystem.FULL_VOLTS : RfSystem.REDUCED_VOLTS)));
  }

  /** Makes the signal and hands it to {@code writer} while the sound files are open. */
  void send(
      TvMode mode, Clip clip, Header header, Encoding encoding, Consumer<SampleSource> writer) {
    Context context = encoding.context();
    try (Soundtrack track = new Soundtrack(context.environment())) {
      Optional<DataChannel> channel = dataChannel(mode, header, encoding);
      List<Extra> extras =
          new ArrayList<>(channel.map(found -> found.send(mode.raster())).stream().toList());
      if (encoding.complex()) {
        sound(mode, track).ifPresent(extras::add);
      }
      int least = channel.map(DataChannel::frames).orElse(1);
      if (frames != null) {
        requireRoom(frames, least);
      }
      long[] sent = {0};
      Supplier<Optional<List<Rows>>> source =
          clip.frames(mode, encoding.fit(), framesPerSecond, motion, context);
      Supplier<Optional<List<Rows>>> limited =
          () -> {
            boolean more =
                frames != null
                    ? sent[0] < frames
                    : !clip.isStill()
                        || sent[0] < Math.max(least, mode.sequenceFrames())
                        || track.lastsBeyond(sent[0] * mode.seconds());
            Optional<List<Rows>> next = more ? source.get() : Optional.empty();
            if (next.isEmpty()) {
              requireRoom(sent[0], least);
            }
            sent[0]++;
            return next;
          };
      TvTransmitter transmitter = new TvTransmitter(mode, context.workers());
      SampleSource signal =
          transmitter.send(
              new Programme(limited, carrier == Carrier.DYNAMIC, extras),
              encoding.format(transmitter.nativeRateHz()));
      writer.accept(
          context
              .messages()
              .watched(
                  signal,
                  seconds ->
                      frames != null
                          ? OptionalDouble.of(seconds / (frames * mode.seconds()))
                          : clip.progress()));
    }
  }

  private static void requireRoom(long frames, int needed) {
    if (frames == 0) {
      throw TriscanException.file("holds no whole frame of video");
    }
    require(
        frames >= needed,
        "the data needs "
            + needed
            + " frames, at "
            + DataChannel.bytesPerFrame()
            + " bytes each, and there are "
            + frames
            + "; send more frames or less data");
  }

  private Optional<DataChannel> dataChannel(TvMode mode, Header header, Encoding encoding) {
    if (!encoding.complex() || !mode.name().equals(TvModes.PAL_FWVGA.name())) {
      if (header.textBytes() > 0) {
        encoding
            .context()
            .messages()
            .warn(
                "the header's fields are left out: in television only pal-fwvga with --signal rf carries them");
      }
      return Optional.empty();
    }
    Optional<byte[]> file =
        Optional.ofNullable(data)
            .map(
                name ->
                    encoding
                        .context()
                        .environment()
                        .read(name, input -> input.readAll(DataChannel.MAX_FILE_BYTES)));
    return file.isPresent() || header.textBytes() > 0
        ? Optional.of(new DataChannel(header, file))
        : Optional.empty();
  }

  private Optional<Extra> sound(TvMode mode, Soundtrack track) {
    double lineHz = mode.raster().lineHz();
    SampleSource main = audio == null ? SampleSource.of(48_000, Block.END) : track.open(audio);
    // A broadcast station sends its sound carrier even in silence.
    if (mode.rf().aural().isPresent()) {
      return Optional.of(MonoSound.send(main, mode.rf().aural().get(), lineHz));
    }
    if (audio == null && sap == null) {
      return Optional.empty();
    }
    if (mode.color() instanceof ArmstrongPm) {
      return Optional.of(PmSquared.SECAM.send(main, lineHz));
    }
    return Optional.of(
        sound == Sound.PM2
            ? PmSquared.PAL.send(main, lineHz)
            : Mts.send(main, Optional.ofNullable(sap).map(track::open), lineHz));
  }
}
