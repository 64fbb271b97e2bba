package org.triscan.signal;

/**
 * Something that the user should know of a picture.
 *
 * @param text what happened, where, and what to try, in one line
 */
public record Warning(Code code, String text) {
  /** The kinds, for programs. Each names only what was measured. More may be added. */
  public enum Code {
    /** Only part of the picture came. */
    INCOMPLETE,
    /** Parts of it were lost, and are filled in. */
    DROPOUTS,
    /** No VIS named its mode, or one named another. */
    MODE_FROM_SYNCS,
    /** A data header or data channel came damaged. */
    DATA_DAMAGED,
    /** Echoes were measured, and remain. */
    ECHOES,
    /** The recording is clipped. */
    CLIPPING,
    /** The receiver's gain changed within lines. */
    GAIN,
    /** Another signal lies over it. */
    INTERFERENCE,
    /**
     * The signal is further from its format than noise explains, for no cause that was measured.
     */
    DISTORTED,
    /** Noise takes much of the picture. */
    NOISY,
    /** The signal has colour, and the picture is grey. */
    COLOUR_LOST,
    /** The video's standard or its kind of motion changes midway. */
    CHANGE,
    /** Nothing in a weather fax told black from white, so it may be a negative. */
    POLARITY
  }
}
