package org.triscan.picture;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What is to be sent: a still, or the frames of a video.
 *
 * @param pictures gives each in turn, and then nothing
 * @param recycle takes back each that will not be read again
 * @param framesPerSecond the video's own rate, if it has one
 */
public record Clip(
    Supplier<Optional<Rows>> pictures,
    Consumer<Rows> recycle,
    boolean isStill,
    OptionalDouble framesPerSecond,
    Scanning scanning) {
  public Clip(
      Supplier<Optional<Rows>> pictures,
      Consumer<Rows> recycle,
      boolean isStill,
      OptionalDouble framesPerSecond) {
    this(pictures, recycle, isStill, framesPerSecond, Scanning.PROGRESSIVE);
  }

  /** Whether a frame's even and odd rows show different instants, and which come first. */
  public enum Scanning {
    PROGRESSIVE,
    TOP_FIRST,
    BOTTOM_FIRST
  }

  public static Clip still(Rows picture) {
    return new Clip(
        () -> Optional.of(picture), used -> {}, true, OptionalDouble.empty(), Scanning.PROGRESSIVE);
  }

  /** Frames without a rate of their own. */
  public static Clip frames(Supplier<Optional<Rows>> pictures) {
    return new Clip(pictures, used -> {}, false, OptionalDouble.empty(), Scanning.PROGRESSIVE);
  }
}
