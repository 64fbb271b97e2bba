package org.triscan.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.triscan.dsp.Internal;
import org.triscan.picture.Picture;

/**
 * A picture found in a signal.
 *
 * @param header the fields that came whole, with the geometry as measured where none came
 * @param complete false if the signal held only part of the picture
 * @param warnings what the user should know, a line each
 * @param extras what else the signal carries, such as sound
 */
public record Reception(
    Mode mode,
    Picture picture,
    Header header,
    boolean complete,
    List<Dropout> dropouts,
    Measurements measured,
    List<String> warnings,
    List<String> extras,
    @Internal Details details) {
  public Reception(
      Mode mode,
      Picture picture,
      Header header,
      boolean complete,
      List<Dropout> dropouts,
      Measurements measured,
      List<String> warnings,
      List<String> extras) {
    this(mode, picture, header, complete, dropouts, measured, warnings, extras, Details.NONE);
  }

  /** How an extra ends if it is there and cannot be had. */
  @Internal public static final String NOT_DECODED = ", which is not decoded";

  /** The RGB PSNR in dB that the decoder expects of this picture, against the one that was sent. */
  public double qualityDb() {
    return details.verdict().qualityDb();
  }

  /** The {@link #warnings}, each with a code that a program can act on. */
  public List<Warning> codedWarnings() {
    return details.verdict().warnings();
  }

  /** What was undone to get the picture. */
  public Set<Repair> repairs() {
    return details.verdict().repairs();
  }

  /** The same, with a verdict whose warnings take the place of any that it had. */
  @Internal
  public Reception judged(Verdict verdict) {
    return new Reception(
        mode,
        picture,
        header,
        complete,
        dropouts,
        measured,
        verdict.warnings().stream().map(Warning::text).toList(),
        extras,
        details.with(verdict));
  }

  /** The same facts, with a black picture that takes no memory, for a long list. */
  public Reception withoutPixels() {
    float[][] rows = new float[picture.height()][];
    Arrays.fill(rows, new float[picture.width()]);
    return new Reception(
        mode,
        new Picture(rows, rows, rows),
        header,
        complete,
        dropouts,
        measured,
        warnings,
        extras,
        details.withScans(Optional.empty()));
  }

  public Reception with(Measurements other) {
    return new Reception(
        mode, picture, header, complete, dropouts, other, warnings, extras, details);
  }

  @Internal
  public Reception with(String extra, Details other) {
    return new Reception(
        mode,
        picture,
        header,
        complete,
        dropouts,
        measured,
        warnings,
        Stream.concat(Stream.of(extra), extras.stream()).toList(),
        other);
  }

  /** The same in a recording that began this much sooner. */
  @Internal
  public Reception later(double seconds) {
    Measurements moved =
        new Measurements(
            measured.startSeconds() + seconds,
            measured.endSeconds() + seconds,
            measured.snrDb(),
            measured.clockErrorPpm(),
            measured.carrierHz(),
            measured.readings(),
            at -> measured.timeline().at(at - seconds),
            measured.line());
    List<Dropout> drops =
        dropouts.stream()
            .map(
                drop ->
                    new Dropout(
                        drop.field(),
                        drop.firstRow(),
                        drop.lastRow(),
                        drop.startSeconds() + seconds,
                        drop.seconds()))
            .toList();
    return new Reception(mode, picture, header, complete, drops, moved, warnings, extras, details);
  }
}
