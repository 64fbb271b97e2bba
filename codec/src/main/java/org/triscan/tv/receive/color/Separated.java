package org.triscan.tv.receive.color;

/**
 * Luma as held lines, and the two colour differences on the receiver's {@link ChromaGrid}. The luma
 * may be working space, which holds only until the thread's next separation.
 */
public record Separated(float[][] luma, float[][] u, float[][] v) {}
