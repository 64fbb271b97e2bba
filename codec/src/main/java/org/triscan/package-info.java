/**
 * The doors: {@link org.triscan.Encoder} sends, {@link org.triscan.Decoder} receives, and {@link
 * org.triscan.Modes} lists the systems behind them.
 */
package org.triscan;
