package org.triscan.cli.encode;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.video.VideoFacts;
import org.triscan.formats.video.Y4mReader;
import org.triscan.picture.Clip;
import org.triscan.picture.Rows;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;

/**
 * One signal's pictures, as read from files.
 *
 * @param header what an .ffx file keeps beside its picture
 * @param progress the share that has been read
 */
record Source(Clip clip, Header header, List<Dropout> dropouts, Supplier<OptionalDouble> progress) {
  static Source of(Still still) {
    return new Source(
        Clip.still(still.picture()), still.header(), still.dropouts(), OptionalDouble::empty);
  }

  static Source video(Input input, VideoFacts facts, Messages messages) {
    Y4mReader reader =
        new Y4mReader(input.content() == Content.Y4M ? input : Ffmpeg.video(input, facts), facts);
    Supplier<Optional<Rows>> frames =
        () -> {
          Optional<Rows> next = reader.next();
          if (next.isEmpty() && reader.cutShort()) {
            messages.warn("the video ends in the middle of a frame, which is left out");
          }
          return next;
        };
    return new Source(
        new Clip(frames, reader::recycle, false, reader.framesPerSecond(), reader.scanning()),
        Header.EMPTY,
        List.of(),
        input::progress);
  }

  static Source sequence(List<String> names, Context context) {
    int[] next = {0};
    Clip clip =
        Clip.frames(
            () ->
                next[0] < names.size()
                    ? Optional.of(context.read(names.get(next[0]++), PictureReader::read))
                    : Optional.empty());
    return new Source(
        clip, Header.EMPTY, List.of(), () -> OptionalDouble.of((double) next[0] / names.size()));
  }

  Source with(Clip other) {
    return new Source(other, header, dropouts, progress);
  }

  static List<String> withPatternsSpelledOut(List<String> names, Environment environment) {
    return names.stream()
        .map(name -> new Numbered(name, !Files.exists(environment.path(name))))
        .flatMap(
            name ->
                name.isPattern() ? numbered(name, environment).stream() : Stream.of(name.name()))
        .toList();
  }

  /** The files that a pattern such as frame-%03d.png names, from 0 or 1 until one is missing. */
  static List<String> numbered(Numbered pattern, Environment environment) {
    // decode leaves its first picture without a number.
    IntFunction<String> name =
        number ->
            number == 1 && !Files.exists(environment.path(pattern.get(1)))
                ? pattern.get(1).replaceFirst("-1(\\.[^./]+)$", "$1")
                : pattern.get(number);
    IntPredicate exists = number -> Files.exists(environment.path(name.apply(number)));
    List<String> names =
        IntStream.iterate(exists.test(0) ? 0 : 1, exists, number -> number + 1)
            .mapToObj(name)
            .toList();
    if (names.isEmpty()) {
      throw TriscanException.file(
          "names no files; the first must be " + pattern.get(0) + " or " + pattern.get(1));
    }
    return names;
  }
}
