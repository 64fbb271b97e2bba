package org.triscan.signal;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a receiver thinks of its own picture.
 *
 * @param qualityDb the RGB PSNR that it expects against the picture that was sent
 * @param repairs what was undone
 * @param rowNoise of a still: each row's variance before denoising, in the order sent; infinite for
 *     a row that did not come
 */
public record Verdict(
    double qualityDb, Set<Repair> repairs, List<Warning> warnings, List<Double> rowNoise) {
  /** For a picture that no receiver has judged. */
  public static final Verdict NONE = new Verdict(Double.NaN, Set.of(), List.of());

  public Verdict(double qualityDb, Set<Repair> repairs, List<Warning> warnings) {
    this(qualityDb, repairs, warnings, List.of());
  }

  public Verdict with(Warning warning) {
    return new Verdict(
        qualityDb,
        repairs,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        rowNoise);
  }
}
