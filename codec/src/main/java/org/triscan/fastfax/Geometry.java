package org.triscan.fastfax;

import org.triscan.signal.TriscanException;

/**
 * The lengths of a line's fixed parts, in pilot cycles, under the header's names.
 *
 * @param vSync a field pulse, in three equal slots
 * @param frontPorch what lies between luma's pad and the chroma sync; it ends with the colour ID
 *     and a pad
 * @param idHalf each half of the colour ID
 */
public record Geometry(int vSync, int hSync, int pad, int frontPorch, int idHalf) {
  /** The paper's. */
  public static final Geometry USUAL = new Geometry(96, 10, 4, 18, 6);

  /** This geometry, if a receiver can follow it. */
  public Geometry checked() {
    TriscanException.require(
        hSync >= 6 && hSync <= 40, "HSync must be 6 to 40 cycles, not " + hSync);
    TriscanException.require(pad >= 3 && pad <= 16, "Pad must be 3 to 16 cycles, not " + pad);
    TriscanException.require(
        idHalf >= 2 && idHalf <= 16, "each half of ChromaID must be 2 to 16 cycles, not " + idHalf);
    TriscanException.require(
        frontPorch >= 2 * idHalf + pad && frontPorch <= 100,
        "FrntPrch must hold ChromaID and Pad, so be "
            + (2 * idHalf + pad)
            + " to 100 cycles, not "
            + frontPorch);
    TriscanException.require(
        vSync % 6 == 0 && vSync >= 48 && vSync >= 6 * hSync && vSync <= 384,
        "VSync must be a multiple of 6, from 48 or six times HSync to 384 cycles, not " + vSync);
    return this;
  }

  public int slot() {
    return vSync / Layout.FIELDS;
  }

  /** A sync with its two pads, which precedes luma and chroma alike. */
  public int syncGroup() {
    return pad + hSync + pad;
  }

  /** A field pulse with its pad. */
  public int fieldPulse() {
    return pad + vSync;
  }

  public int lineCycles(int lumaCycles, boolean color) {
    return color
        ? chromaSyncCycle(lumaCycles) + syncGroup() + (lumaCycles + 1) / 2
        : syncGroup() + lumaCycles;
  }

  /** Where the pad before the chroma sync starts. It is the end of the front porch. */
  public int chromaSyncCycle(int lumaCycles) {
    return syncGroup() + lumaCycles + frontPorch;
  }
}
