package org.triscan.cli.encode;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.video.Y4mReader;
import org.triscan.picture.Fit;
import org.triscan.picture.Rows;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.raster.Raster;

/**
 * What a television mode is given to show: a still, numbered pictures or video.
 *
 * @param pictures gives each in turn
 * @param recycle takes back each that will not be read again
 * @param framesPerSecond the video's own rate
 */
record Clip(
    Supplier<Optional<Rows>> pictures,
    Consumer<Rows> recycle,
    boolean isStill,
    OptionalDouble framesPerSecond,
    Supplier<OptionalDouble> fraction) {
  static Clip still(Rows picture) {
    return new Clip(
        () -> Optional.of(picture),
        used -> {},
        true,
        OptionalDouble.empty(),
        OptionalDouble::empty);
  }

  static Clip video(Input input, Messages messages) {
    Y4mReader reader = new Y4mReader(input);
    return new Clip(
        () -> {
          Optional<Rows> next = reader.next();
          if (next.isEmpty() && reader.cutShort()) {
            messages.warn("the video ends in the middle of a frame, which is left out");
          }
          return next;
        },
        reader::recycle,
        false,
        reader.framesPerSecond(),
        input::progress);
  }

  static Clip sequence(List<String> names, Environment environment) {
    int[] next = {0};
    return new Clip(
        () ->
            next[0] < names.size()
                ? Optional.of(environment.read(names.get(next[0]++), PictureReader::read))
                : Optional.empty(),
        used -> {},
        false,
        OptionalDouble.empty(),
        () -> OptionalDouble.of((double) next[0] / names.size()));
  }

  /** The files that a pattern such as frame-%03d.png names, from 0 or 1 until one is missing. */
  static List<String> numbered(Numbered pattern, Environment environment) {
    IntPredicate exists = number -> Files.exists(environment.path(pattern.get(number)));
    List<String> names =
        IntStream.iterate(exists.test(0) ? 0 : 1, exists, number -> number + 1)
            .mapToObj(pattern::get)
            .toList();
    if (names.isEmpty()) {
      throw TriscanException.file(
          "names no files; the first must be " + pattern.get(0) + " or " + pattern.get(1));
    }
    return names;
  }

  OptionalDouble progress() {
    return fraction.get();
  }

  /**
   * The picture for each field of each frame. Pictures are repeated or passed over so that the
   * video keeps its length.
   */
  Supplier<Optional<List<Rows>>> frames(
      TvMode mode, Fit fit, @Nullable Double givenRate, TvOptions.Motion motion, Context context) {
    Raster raster = mode.raster();
    double perFrame =
        (givenRate != null ? givenRate : framesPerSecond.orElse(raster.frameHz()))
            / raster.frameHz();
    double step = isStill ? 0 : Math.abs(perFrame - 1) < 1e-6 ? 1 : perFrame;
    boolean byField =
        motion == TvOptions.Motion.FIELDS || (motion == TvOptions.Motion.AUTO && step > 1.49);
    if (step > 1 && !byField) {
      context
          .messages()
          .warn(
              "the video is faster than "
                  + mode.name()
                  + "'s "
                  + Text.number(raster.frameHz(), 3)
                  + " frames a second, so some frames are passed over; --fps "
                  + Text.number(raster.frameHz(), 3)
                  + " sends them all");
    }
    return new Playback(
        this,
        fit.lazily(raster.width(), raster.height()),
        raster.fields(),
        step,
        byField,
        context.workers().lookAhead());
  }
}
