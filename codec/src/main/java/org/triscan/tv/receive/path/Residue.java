package org.triscan.tv.receive.path;

import java.util.Optional;

/**
 * What the level parts of a frame still hold beyond noise, after any repair.
 *
 * @param distortion its variance, in units of white
 * @param ghost the echo that explains much of it, if one does
 */
public record Residue(double distortion, Optional<Ghosts.Ghost> ghost) {
  public static final Residue NONE = new Residue(0, Optional.empty());

  /** Measures it in video whose white lies this far above blanking. */
  public static Residue of(FlatParts parts, double white) {
    return new Residue(parts.distortion() / (white * white), Ghosts.plainest(parts));
  }
}
