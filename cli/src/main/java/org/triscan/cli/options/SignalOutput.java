package org.triscan.cli.options;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalType;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.signal.FfmpegOutput;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.SigMfArchive;
import org.triscan.signal.Header;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options that say where a signal goes and in what form, and the writing of it. */
public final class SignalOutput {
  private static final double MOST_SOUND_HZ = 192_000;
  private static final double WIDEST_LOSSY_HZ = 15_000;

  @Option(
      names = {"-o", "--output"},
      order = 1,
      paramLabel = "OUTPUT",
      description = "The file to write; - for standard output, or FOLDER/ for a batch.")
  public String name = "";

  @Option(
      names = {"-f", "--format"},
      order = 2,
      paramLabel = "FORMAT",
      description =
          "The output's format, in place of its extension: wav, flac, sigmf, cf32, cs16, cs8, cu8, f32 or s16; with ffmpeg, mp3, ogg, opus, m4a, mp4 or mkv.")
  @Nullable String format;

  @Option(
      names = "--sample-format",
      order = 3,
      paramLabel = "TYPE",
      description = "Samples in WAV, FLAC and SigMF: u8, s8, s16 (default), s24 or f32.")
  @Nullable SampleType samples;

  /** The format's name, which is also a batch's extension. */
  public String formatName(Environment environment) {
    String chosen =
        format != null
            ? format.toLowerCase(Locale.ROOT)
            : Batch.isFolder(name, environment)
                    || (environment.isStream(name) && Values.extension(name).isEmpty())
                ? "wav"
                : Values.extension(name);
    return chosen.equals("sigmf") && !Values.extension(name).equals("sigmf")
        ? "sigmf-meta"
        : chosen;
  }

  public SignalType type(Environment environment) {
    String chosen = formatName(environment);
    SignalType type =
        SignalType.named(FfmpegOutput.isSound(chosen) ? "wav" : chosen)
            .orElseThrow(
                () ->
                    TriscanException.usage(
                        (chosen.isEmpty()
                                ? "the output's format is not known"
                                : "cannot write a signal as '" + chosen + "'")
                            + "; use the extension or -f wav, flac, mp3, sigmf-meta, cf32, cs16, cs8, cu8, f32 or s16"));
    if (samples != null && type.isRaw() && samples != type.samples()) {
      throw TriscanException.usage(
          Text.name(type)
              + " always holds "
              + Text.name(type.samples())
              + " samples; leave out --sample-format");
    }
    if (type == SignalType.SIGMF && (samples == SampleType.S24 || environment.isStream(name))) {
      throw TriscanException.usage(
          "SigMF cannot go to a pipe and has no 24-bit samples; give a file name, and s16 or f32");
    }
    return type;
  }

  /** Refuses a target that could not be written, before the work. */
  public void check(String target, Context context) {
    files(target, context.environment()).forEach(context::check);
  }

  /** The file for the samples, then SigMF's metadata. */
  private List<String> files(String target, Environment environment) {
    return type(environment) != SignalType.SIGMF || formatName(environment).equals("sigmf")
        ? List.of(target)
        : List.of(
            FileNames.text(SigMf.sibling(environment.path(target), SigMf.DATA)),
            FileNames.text(SigMf.sibling(environment.path(target), SigMf.META)));
  }

  public void write(
      SampleSource signal,
      String target,
      SampleType usual,
      Optional<Mode> mode,
      Header header,
      Context context) {
    SignalType type = type(context.environment());
    if (type.isRaw() && type.isComplexOnly() != signal.format().complex()) {
      throw TriscanException.usage(
          Text.name(type)
              + " cannot hold "
              + (type.isComplexOnly()
                  ? "a real signal; use wav, f32 or s16"
                  : "an IQ signal; use wav, cf32, cs16, cs8 or cu8"));
    }
    Pcm pcm = Pcm.littleEndian(storable(type, samples != null ? samples : usual), signal.format());
    List<String> files = files(target, context.environment());
    String extension = formatName(context.environment());
    try (Output output = context.create(files.get(0));
        FfmpegOutput converter =
            FfmpegOutput.isSound(extension) ? converter(extension, pcm, mode, context) : null) {
      Optional<SigMfArchive> archive =
          Optional.of(extension)
              .filter("sigmf"::equals)
              .map(
                  unused ->
                      new SigMfArchive(output, FileNames.last(context.environment().path(target))));
      SignalWriter writer =
          new SignalWriter(converter == null ? output : converter.input(), type, pcm);
      for (Block block = signal.next(); block.length() > 0; block = signal.next()) {
        writer.write(block);
      }
      archive.ifPresent(
          tar ->
              tar.end(
                  writer.samples() * pcm.frameBytes(),
                  SigMf.metadata(pcm, writer.samples(), mode, header)));
      try (Output meta =
          files.size() > 1
              ? context.create(files.get(1))
              : Output.to(OutputStream.nullOutputStream(), "")) {
        meta.write(
            files.size() > 1 ? SigMf.metadata(pcm, writer.samples(), mode, header) : new byte[0]);
        writer.finish();
        meta.commit();
      }
      if (converter != null) {
        converter.finish(output);
      }
      if (writer.clipped() > 0) {
        context
            .messages()
            .warn(
                target
                    + ": "
                    + writer.clipped()
                    + " samples were clipped; --sample-format f32 has room for them");
      }
      context
          .messages()
          .note(
              target
                  + ": "
                  + mode.map(sent -> sent.name() + ", ").orElse("")
                  + Text.number(writer.samples() / pcm.rateHz(), 3)
                  + " s, "
                  + (signal.format().complex() ? "IQ" : "real")
                  + " at "
                  + Text.hertz(pcm.rateHz()));
    }
  }

  private static FfmpegOutput converter(
      String extension, Pcm pcm, Optional<Mode> mode, Context context) {
    TriscanException.require(
        pcm.rateHz() <= MOST_SOUND_HZ,
        "."
            + extension
            + " holds sound, and this signal is sampled at "
            + Text.hertz(pcm.rateHz())
            + "; use wav or raw samples");
    if (!extension.equals("mkv")
        && mode.filter(sent -> sent.channel().widthHz() > WIDEST_LOSSY_HZ).isPresent()) {
      context
          .messages()
          .warn(
              "."
                  + extension
                  + " cuts off the top of this signal's band; use flac, or a slower clock");
    }
    return FfmpegOutput.sound(extension);
  }

  /**
   * The nearest type that a file can hold: WAV's 8 bits are unsigned and its 16 signed, and SigMF
   * has no 24.
   */
  private static SampleType storable(SignalType file, SampleType wanted) {
    if (file == SignalType.FLAC) {
      return wanted.bytes() == 1
          ? SampleType.S8
          : wanted.bytes() == 2 ? SampleType.S16 : SampleType.S24;
    }
    if (file == SignalType.WAV) {
      return wanted == SampleType.S8
          ? SampleType.U8
          : wanted == SampleType.U16
              ? SampleType.S16
              : wanted == SampleType.U32 ? SampleType.S32 : wanted;
    }
    return file.isRaw() ? file.samples() : wanted == SampleType.S24 ? SampleType.S32 : wanted;
  }

  /** Without {@code -o}, takes the name that follows ffmpeg's {@code -i}. */
  public void orElse(Supplier<Optional<String>> trailing) {
    if (name.isEmpty()) {
      name =
          trailing
              .get()
              .orElseThrow(
                  () -> TriscanException.usage("say where the signal goes, with -o or --output"));
    }
  }
}
