/**
 * From video to frames on a steady time base. Start at {@code RasterFinder}, then {@code
 * FrameReader} and {@code TimeBase}.
 */
package org.triscan.tv.receive.track;
