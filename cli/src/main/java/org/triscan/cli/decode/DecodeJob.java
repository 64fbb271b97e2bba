package org.triscan.cli.decode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.cli.messages.Reports;
import org.triscan.cli.options.HeaderOptions;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Facts;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.Recording;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.Notice;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Json;
import org.triscan.picture.Picture;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.History;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.signal.Warning;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;

/** Receives one input, and hands each picture to all that want it. */
final class DecodeJob {
  private static final int MOST_SIGNS = 100;

  private final DecodeCommand options;
  private final String input;
  private final PictureSink sink;
  private final Optional<Gallery> gallery;
  private final Context context;
  private final Set<String> said = new HashSet<>();
  private final Set<Sign> seen = new LinkedHashSet<>();
  private final Set<Mode> modes = new LinkedHashSet<>();
  private final Pace pace = new Pace(System::nanoTime);
  private boolean toldOfPace;
  private int count;
  private long videoDropouts;

  DecodeJob(
      DecodeCommand options,
      String input,
      PictureSink sink,
      Optional<Gallery> gallery,
      Context context) {
    this.options = options;
    this.input = input;
    this.sink = sink;
    this.gallery = gallery;
    this.context = context;
  }

  /** A picture, with the input that it came from. */
  record Heard(String input, Reception found, Recording recording) {}

  void receive(Input source) {
    receive(source, heard -> take(heard.found(), heard.recording()));
  }

  /** Writes one picture that was heard elsewhere. */
  void write(Heard heard) {
    take(heard.found(), heard.recording());
    sink.finish();
  }

  /** Hands each picture to a taker. */
  void receive(Input source, Consumer<Heard> taker) {
    Decoder decoder =
        options
            .receiver
            .decoder(context)
            .recycler(sink.recycler())
            .log(line -> context.messages().detail(Environment.display(input) + ": " + line))
            .seen(
                sign -> {
                  if (seen.size() < MOST_SIGNS) {
                    seen.add(sign);
                  }
                });
    Optional<Consumer<Picture>> viewer = Optional.ofNullable(options.preview).map(this::viewer);
    viewer.ifPresent(decoder::preview);
    Recording recording = dated(options.signalInput.open(source, context.messages()), source);
    Predicate<Reception> tuned = options.receiver.tune(decoder, recording);
    SampleSource signal =
        source.path().isPresent() ? recording.samples() : pace.watch(recording.samples());
    try (TvOutputs extras =
        new TvOutputs(options.tvOutputs, signal.format(), sink.soundFile(), context)) {
      decoder
          .television(options.receiver.television(sink.wantsFrames(), sink.isVideo(), extras))
          .decode(signal, recording.facts().marks())
          .map(found -> found.later(options.signalInput.startSeconds()))
          .filter(tuned)
          .forEachOrdered(
              found -> {
                viewer.ifPresent(shown -> shown.accept(found.picture()));
                modes.add(found.mode());
                taker.accept(new Heard(input, found, recording));
              });
      if (modes.isEmpty()) {
        source.requireWhole();
        otherMode().ifPresent(seen::add);
        throw ReceiverOptions.noPicture(recording, seen);
      }
      if (videoDropouts > 0) {
        warn(
            videoDropouts
                + " dropout(s) filled in from the lines or frames beside; --json lists each");
      }
      seen.stream().filter(Sign::isPicture).forEach(sign -> warn("passed over " + sign.what()));
      options
          .receiver
          .idle(modes)
          .forEach(
              option ->
                  warn(
                      option
                          + " does not apply to "
                          + modes.iterator().next().name()
                          + ", and did nothing"));
      extras.finishSound(Environment.display(input));
      if (count > 0) {
        sink.finish();
      }
      extras.finishData();
      source.requireWhole();
    }
  }

  /**
   * Where the time is asked for and a recording states none, a pipe starts now, and a file when it
   * was last changed.
   */
  private Recording dated(Recording recording, Input source) {
    boolean named = Fields.askTheTime(options.output) || Fields.askTheTime(options.command);
    Optional<Path> file = source.path().filter(Files::isRegularFile);
    if (recording.facts().at(0).start().isPresent()
        || !(named || (options.stamp && file.isEmpty()))) {
      return recording;
    }
    try {
      Instant start =
          file.isPresent()
              ? Files.getLastModifiedTime(file.get()).toInstant().truncatedTo(ChronoUnit.SECONDS)
              : HeaderOptions.now(context.environment()).toInstant();
      file.ifPresent(
          unused ->
              source.note(
                  "neither its name nor its metadata says when it began, so times count from its last change"));
      return recording.orElse(
          new org.triscan.formats.Capture(0, OptionalDouble.empty(), Optional.of(start)));
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /** After a search for one mode has failed, a file can be searched again for any. */
  private Optional<Sign> otherMode() {
    String asked = options.receiver.modeName;
    if (asked == null
        || context.environment().isStream(input)
        || seen.stream().anyMatch(Sign::isPicture)) {
      return Optional.empty();
    }
    try (Input again = context.open(input)) {
      return new Decoder()
          .workers(context.workers())
          .denoise(false)
          .decode(options.signalInput.open(again, context.messages()).samples())
          .findFirst()
          .map(found -> Sign.ofOtherMode(found.mode(), Modes.named(asked)));
    }
  }

  private void take(Reception found, Recording recording) {
    boolean video = found.mode().isVideo() && sink.wantsFrames();
    boolean described = ++count == 1 || !video;
    Entry entry = Entry.of(found, recording);
    if (described) {
      gallery.ifPresent(
          page ->
              page.add(
                  Environment.display(input),
                  entry,
                  found.header(),
                  options.controls.adjustments().apply(found.picture())));
    }
    String when = options.stamp ? " at " + HeaderOptions.now(context.environment()) : "";
    Optional<String> name =
        options.output == null
            ? Optional.empty()
            : Optional.of(
                sink.add(
                    new Still(
                        found.picture(),
                        History.received(found, when),
                        found.dropouts(),
                        Optional.of(found.mode()),
                        video ? Map.of() : entry.notes()),
                    Fields.of(
                        input,
                        count,
                        entry.time(),
                        entry.frequencyHz(),
                        entry.mode(),
                        found.header().get(Field.CALL_SIGN)),
                    pace(found, recording.facts()),
                    recording.facts().widescreen()
                        ? TvMode.ANAMORPHIC_PIXEL
                        : found.mode().pixelAspect(),
                    video));
    videoDropouts += video ? found.dropouts().size() : 0;
    found.codedWarnings().stream()
        .filter(
            warning ->
                !video || (warning.code() != Warning.Code.DROPOUTS && said.add(warning.text())))
        .forEach(warning -> warn(warning.text()));
    found.extras().stream()
        .filter(extra -> extra.endsWith(Reception.NOT_DECODED) && said.add(extra))
        .forEach(
            extra ->
                context
                    .messages()
                    .notice(Environment.display(input), new Notice(false, "it also has " + extra)));

    if (found.mode().isVideo() && !toldOfPace) {
      pace.tooSlow().ifPresent(this::tellOfPace);
    }
    if (described) {
      context
          .messages()
          .note(
              name.orElse(Environment.display(input))
                  + ": "
                  + found.mode().name()
                  + ", "
                  + found.picture().width()
                  + "x"
                  + found.picture().height()
                  + ", from "
                  + Text.number(found.measured().startSeconds(), 2)
                  + " s, SNR "
                  + Text.number(found.measured().snrDb(), 1)
                  + " dB, quality about "
                  + Text.number(found.qualityDb(), 0)
                  + " dB");
    }
    boolean heard = options.json && report(found, recording, name);
    if (!heard
        && (name.isEmpty() || sink.isUnread())
        && gallery.isEmpty()
        && options.tvOutputs.names().isEmpty()
        && options.preview == null) {
      // Nothing is left that anybody reads, and a live input would never end.
      throw new Output.PipeClosed();
    }
  }

  /** A frame of two fields is interlaced if that was measured, or if the file says so. */
  private Details.Video pace(Reception found, Facts facts) {
    return found
        .details()
        .video()
        .map(
            own ->
                new Details.Video(
                    own.picturesPerSecond(),
                    own.interlaced()
                        || (facts.interlaced()
                            && options.receiver.motion != TvOptions.Motion.FIELDS),
                    own.fm()))
        .orElse(Details.Video.SLIDES);
  }

  private void tellOfPace(double speed) {
    toldOfPace = true;
    context
        .messages()
        .notice(
            Environment.display(input),
            new Notice(
                false,
                "decoding runs at "
                    + Text.number(speed, 2)
                    + " times real time, so a live source will lose samples; "
                    + (options.receiver.preset == ReceiverOptions.Preset.FAST
                        ? "record to a file first"
                        : "try --preset fast")));
  }

  private boolean report(Reception found, Recording recording, Optional<String> name) {
    Map<String, Object> line = Json.object("input", input, "output", name);
    line.putAll(Reports.picture(found, recording));
    return context.environment().offer(Json.write(line));
  }

  private void warn(String text) {
    context.messages().warn(Environment.display(input) + ": " + text);
  }

  private Consumer<Picture> viewer(String file) {
    PictureType type = PictureSink.typeOf(Values.extension(file));
    context.check(file);
    return picture -> context.environment().write(file, true, type.encode(picture));
  }
}
