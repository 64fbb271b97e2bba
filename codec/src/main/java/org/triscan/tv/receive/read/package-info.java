/**
 * From the lines of a frame to its picture: combs between frames, motion and cadence. Start at
 * {@code FrameDecoder}.
 */
package org.triscan.tv.receive.read;
