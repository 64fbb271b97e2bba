package org.triscan.fastfax;

/** The parts of a line and their levels, which all variants share. Times are in pilot cycles. */
public final class Layout {
  public static final int PAD = 4;
  public static final int H_SYNC = 10;
  public static final int FRONT_PORCH = 18;
  public static final int ID_HALF = 6;
  public static final int SLOT = 32;
  public static final int FIELDS = 3;
  public static final int BAR_LINES = 16;
  public static final int START_TONE = 10_000;

  /** A sync with its two pads, which precedes luma and chroma alike. */
  public static final int SYNC_GROUP = PAD + H_SYNC + PAD;

  /** A field pulse with its pad. */
  public static final int FIELD_PULSE = PAD + FIELDS * SLOT;

  /** Samples in a pilot cycle, at the master clock. */
  public static final int TICKS = 8;

  public static final float SYNC_LEVEL = 3.5f;
  public static final float LUMA_GAIN = 7;
  public static final double CHROMA_GAIN = 3.5 / (3 * Math.sqrt(3) / 7);

  private Layout() {}

  public static int lineCycles(int lumaCycles, boolean color) {
    return color
        ? chromaSyncCycle(lumaCycles) + SYNC_GROUP + (lumaCycles + 1) / 2
        : SYNC_GROUP + lumaCycles;
  }

  /** Where the pad before the chroma sync starts. It is the front porch's last four cycles. */
  public static int chromaSyncCycle(int lumaCycles) {
    return SYNC_GROUP + lumaCycles + FRONT_PORCH;
  }

  /** Q for one unit of luma above mid grey. */
  public static float lumaGain(int row) {
    return (row & 1) == 0 ? -LUMA_GAIN : LUMA_GAIN;
  }

  /** Q for one unit of the row's colour difference: U on even rows and V on odd ones. */
  public static float chromaGain(int row) {
    return (float) ((row & 1) == 0 ? -CHROMA_GAIN : CHROMA_GAIN);
  }
}
