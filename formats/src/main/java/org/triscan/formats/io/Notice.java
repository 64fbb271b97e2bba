package org.triscan.formats.io;

/**
 * What a reader has to say of a file that it can read all the same.
 *
 * @param warns whether something may be lost or wrong; otherwise it tells of a choice that was made
 */
public record Notice(boolean warns, String text) {}
