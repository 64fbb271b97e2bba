package org.triscan.signal;

/**
 * Something in a recording that gave no picture.
 *
 * @param what in a few words, such as "VIS 68, AVT 90, which triscan does not decode"
 * @param isPicture whether it was surely a picture, which the user should hear of even if others
 *     came out
 */
public record Sign(String what, boolean isPicture) {
  public static Sign ofOtherMode(Mode there, Mode wanted) {
    return new Sign(
        "a picture in " + there.name() + ", and only " + wanted.name() + " was asked for", true);
  }
}
