package org.triscan.sstv.send;

/**
 * What classic SSTV may send around a picture.
 *
 * @param vox tones before the VIS, which give a voice-operated transmitter time to come on
 * @param morse the call sign in Morse at the end
 */
public record SstvExtras(boolean vox, boolean morse) {
  public static final SstvExtras NONE = new SstvExtras(false, false);
}
