package org.triscan.fastfax;

/** The counts and levels which all variants share. Times are in pilot cycles. */
public final class Layout {

  public static final int FIELDS = 3;
  public static final int BAR_LINES = 16;
  public static final int START_TONE = 10_000;

  /** Samples in a pilot cycle, at the master clock. */
  public static final int TICKS = 8;

  public static final float SYNC_LEVEL = 3.5f;
  public static final float LUMA_GAIN = 7;
  public static final double CHROMA_GAIN = 3.5 / (3 * Math.sqrt(3) / 7);

  private Layout() {}

  /** Q for one unit of luma above mid grey. */
  public static float lumaGain(int row) {
    return (row & 1) == 0 ? -LUMA_GAIN : LUMA_GAIN;
  }

  /** Q for one unit of the row's colour difference: U on even rows and V on odd ones. */
  public static float chromaGain(int row) {
    return (float) ((row & 1) == 0 ? -CHROMA_GAIN : CHROMA_GAIN);
  }
}
