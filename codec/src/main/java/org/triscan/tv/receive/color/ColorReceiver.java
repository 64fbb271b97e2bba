package org.triscan.tv.receive.color;

import java.util.Optional;
import org.triscan.picture.Planes;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * The receiving half of a {@code ColorSystem}. It holds no state of a signal, so threads may share
 * it.
 */
public interface ColorReceiver {
  /**
   * The subcarrier on each row of a frame.
   *
   * @param confidence how much of the bursts this system explains, 0 to 1
   * @param gain the bursts' level over the nominal one
   * @param offsetHz how far the subcarrier lies from where the line rate puts it
   */
  record Bursts(Scan.Key[] keys, double confidence, double gain, double offsetHz) {
    /** The colour killer. */
    public boolean present() {
      return confidence > 0.35 && gain > 0.08;
    }
  }

  ChromaGrid grid();

  /** About how much denser the noise is in a colour difference than in luma. */
  double noiseGain();

  /** Locks to the bursts of the rows that are valid. */
  Bursts lock(float[][] rows, boolean[] valid);

  /** The same, for a system that may need the lines before the picture too. */
  default Bursts lock(LockedFrame frame) {
    return lock(frame.rows(), frame.valid());
  }

  /**
   * The colour in rows that hold chroma alone, beside the luma given.
   *
   * @param opposite the same rows from a frame whose keys have the other sign
   */
  Separated detect(float[][] luma, Scan chroma, Optional<Scan> opposite);

  /** The best separation that one frame or field allows. */
  Separated separate(Scan composite);

  /** The plain separation: chroma is whatever lies near the subcarrier. */
  default Separated notch(Scan composite) {
    float[][] chroma = grid().nearSubcarrier(composite.rows());
    return detect(
        Planes.mix(composite.rows(), 1, chroma, -1), composite.with(chroma), Optional.empty());
  }

  /** The quickest separation, if the system has one beyond the notch. */
  default Optional<QuickComb> quickComb() {
    return Optional.empty();
  }

  /** How far the chroma's phase leads the bursts', where the system shows that. */
  default double hueErrorTurns(Scan composite) {
    return 0;
  }

  /** A comb over two or three lines. A system that has none gives its best separation. */
  default Separated lineComb(Scan composite, boolean oneLine) {
    return separate(composite);
  }

  /** The PAL-FWVGA paper's comb, smoothed over three or five samples; likewise. */
  default Separated diagonalComb(Scan composite, boolean five) {
    return separate(composite);
  }

  /** The notch, with nothing taken from another line. */
  default Separated simple(Scan composite) {
    return notch(composite);
  }
}
