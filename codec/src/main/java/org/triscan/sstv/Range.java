package org.triscan.sstv;

import org.triscan.dsp.Internal;
import org.triscan.dsp.math.Floats;

/** The part of the tone range that Y, Cb and Cr fill. The signal does not say which. */
public enum Range {
  /** Y from 16 to 235, as MMSSTV sends it. */
  STUDIO(16 / 255f, 219 / 255f, 224 / 255f),
  /** 0 to 255, as QSSTV and pySSTV send it. */
  FULL(0, 1, 1);

  private static final float NO_COLOUR = 128 / 255f;

  private final float black;
  private final float lumaSpan;
  private final float chromaSpan;

  Range(float black, float lumaSpan, float chromaSpan) {
    this.black = black;
    this.lumaSpan = lumaSpan;
    this.chromaSpan = chromaSpan;
  }

  /** Turns a row of luma, or of a colour difference, into fractions of the tone range, in place. */
  @Internal
  public void toTones(float[] row, boolean chroma) {
    Floats.affine(row, chroma ? chromaSpan : lumaSpan, chroma ? NO_COLOUR : black, row.length);
  }

  @Internal
  public void fromTones(float[] row, boolean chroma) {
    float span = chroma ? chromaSpan : lumaSpan;
    Floats.affine(row, 1 / span, -(chroma ? NO_COLOUR : black) / span, row.length);
  }
}
