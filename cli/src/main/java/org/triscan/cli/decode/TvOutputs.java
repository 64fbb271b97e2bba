package org.triscan.cli.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.dsp.Block;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalType;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.audio.OpusTrack;
import org.triscan.formats.text.Captions;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.receive.TvScanner;
import org.triscan.tv.sound.DataCollector;
import org.triscan.tv.sound.Timed;
import picocli.CommandLine.Option;

/**
 * The sound and data files of one {@code decode}. They appear when the signal has been read to its
 * end.
 */
final class TvOutputs implements AutoCloseable {
  /** The options that ask for them. */
  static final class Options {
    @Option(
        names = "--audio",
        order = 220,
        paramLabel = "FILE",
        description = "RF and FM: write the sound to this WAV file.")
    @Nullable String audio;

    @Option(
        names = "--sap",
        order = 221,
        paramLabel = "FILE",
        description = "pal-fwvga: write the second audio programme to this WAV file.")
    @Nullable String sap;

    @Option(
        names = "--data",
        order = 222,
        paramLabel = "FILE",
        description = "pal-fwvga: write the data channel's file here.")
    @Nullable String data;

    @Option(
        names = "--captions",
        order = 223,
        paramLabel = "FILE",
        description =
            "Write the captions of line 21 or of pal-fwvga here, as WebVTT if the name ends in .vtt, else as SRT.")
    @Nullable String captions;

    List<String> names() {
      return Stream.of(audio, sap, data, captions).filter(Objects::nonNull).toList();
    }
  }

  private static final double AUDIO_HZ = 48_000;

  private final Options options;
  private final Context context;
  private final Optional<String> soundtrack;
  private final List<Output> outputs = new ArrayList<>();
  private final Map<String, SignalWriter> writers = new HashMap<>();
  private final Map<String, Boolean> stereoFiles = new HashMap<>();
  private final Set<String> unread = new HashSet<>();
  private final Map<String, OpusTrack> tracks = new HashMap<>();

  /** By their start and text, since each is sent many times. */
  private final Map<List<Object>, Timed> cues = new LinkedHashMap<>();

  /** The different files that came whole, in order. */
  private final Set<ByteBuffer> files = new LinkedHashSet<>();

  /** How much came of each file that did not. */
  private final List<String> damaged = new ArrayList<>();

  private boolean hasDataChannel;

  TvOutputs(Options options, SignalFormat signal, Optional<Path> soundtrack, Context context) {
    this.soundtrack = soundtrack.map(Path::toString);
    this.options = options;
    this.context = context;
    boolean television = signal.rateHz() >= TvScanner.LEAST_RATE_HZ;
    TriscanException.require(
        Stream.of(options.audio, options.sap, options.data).allMatch(Objects::isNull)
            || (television && signal.complex()),
        "only television RF carries sound and data, and a composite or slow-scan signal has none; leave out --audio, --sap and --data, or capture the RF as IQ");
    TriscanException.require(
        options.captions == null || television,
        "only television carries captions; leave out --captions");
    options.names().forEach(context::check);
  }

  Optional<Consumer<Block>> sound() {
    return soundNames().map(this::sink).reduce(Consumer::andThen);
  }

  Optional<Consumer<Block>> secondSound() {
    return Optional.ofNullable(options.sap).map(this::sink);
  }

  Optional<Consumer<DataCollector>> data() {
    return options.data == null ? Optional.empty() : Optional.of(this::collect);
  }

  private void collect(DataCollector transmission) {
    hasDataChannel = true;
    transmission
        .file()
        .ifPresentOrElse(
            file -> files.add(ByteBuffer.wrap(file)),
            () -> transmission.fileProgress().ifPresent(damaged::add));
  }

  void take(Timed piece) {
    if (piece.kind() == Timed.Kind.CAPTION) {
      if (options.captions != null) {
        cues.putIfAbsent(
            List.of(Math.round(1000 * piece.seconds() + 0.01), new String(piece.bytes(), UTF_8)),
            piece);
      }
      return;
    }
    soundNames()
        .forEach(
            name ->
                whileRead(
                    name,
                    () ->
                        tracks
                            .computeIfAbsent(
                                name, unused -> new OpusTrack(create(name), piece.channels()))
                            .add(piece)));
  }

  private Stream<String> soundNames() {
    return Stream.concat(Stream.ofNullable(options.audio), soundtrack.stream());
  }

  private Output create(String name) {
    outputs.add(context.create(name));
    return outputs.get(outputs.size() - 1);
  }

  /** A pipe that nobody reads any more does not stop the picture. */
  private void whileRead(String name, Runnable writing) {
    try {
      if (!unread.contains(name)) {
        writing.run();
      }
    } catch (Output.PipeClosed gone) {
      unread.add(name);
      writers.remove(name);
      tracks.remove(name);
    }
  }

  private Consumer<Block> sink(String name) {
    return block -> whileRead(name, () -> write(name, block));
  }

  /** A file has the channels of the first station, whatever later ones send. */
  private void write(String name, Block sound) {
    boolean stereo = stereoFiles.computeIfAbsent(name, unused -> sound.complex());
    writers
        .computeIfAbsent(
            name,
            unused ->
                new SignalWriter(
                    create(name),
                    SignalType.WAV,
                    Pcm.littleEndian(SampleType.S16, new SignalFormat(AUDIO_HZ, stereo))))
        .write(
            stereo && !sound.complex()
                ? Block.iq(sound.re(), sound.re()).first(sound.length())
                : sound);
  }

  void finishSound(String input) {
    writers.values().forEach(SignalWriter::finish);
    tracks.values().forEach(OpusTrack::finish);
    tracks.values().stream()
        .limit(1)
        .filter(track -> track.lostSeconds() > 0)
        .forEach(
            track ->
                context
                    .messages()
                    .warn(
                        input
                            + ": "
                            + Text.number(track.lostSeconds(), 2)
                            + " s of the sound were lost, and are silent"));
    if (options.captions != null && cues.isEmpty()) {
      context
          .messages()
          .warn(
              input
                  + ": the signal has no captions in CC1 or a data channel, so "
                  + options.captions
                  + " is not written");
    } else if (options.captions != null) {
      context.write(
          options.captions,
          Captions.write(cues.values(), Values.extension(options.captions).equals("vtt")));
    }
    Stream.of(options.audio, options.sap)
        .filter(
            name ->
                name != null
                    && !writers.containsKey(name)
                    && !tracks.containsKey(name)
                    && !unread.contains(name))
        .forEach(
            name ->
                context
                    .messages()
                    .warn(
                        input + ": the signal has no such sound, so " + name + " is not written"));
  }

  /** Writes each transmission's file, the later ones under numbered names. */
  void finishData() {
    String name = options.data;
    if (name == null) {
      return;
    }
    if (files.isEmpty()) {
      throw TriscanException.file(
          name
              + " is not written: "
              + (!damaged.isEmpty()
                  ? "the file is damaged, since only "
                      + damaged.get(damaged.size() - 1)
                      + "; record for longer, as it repeats"
                  : hasDataChannel
                      ? "no packet of a file came whole on the data channel"
                      : "the signal has no data channel"));
    }
    int number = 0;
    for (ByteBuffer file : files) {
      String numbered = new Numbered(name, false).get(++number);
      if (number > 1 && context.environment().isStream(name)) {
        context
            .messages()
            .warn(
                "the signal has another file, of "
                    + file.capacity()
                    + " bytes, which is not written; give --data a file's name to get each");
      } else {
        context.write(numbered, file.array());
        if (number > 1) {
          context.messages().warn("the signal has another file, which is written to " + numbered);
        }
      }
    }
    damaged.forEach(
        progress ->
            context
                .messages()
                .warn(
                    "a transmission's file is not written, since only "
                        + progress
                        + "; record for longer, as it repeats"));
  }

  @Override
  public void close() {
    outputs.forEach(Output::close);
  }
}
