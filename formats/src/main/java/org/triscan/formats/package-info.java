/**
 * Files. {@code MediaFiles} does a whole one in a call; {@code Input}, {@code SignalReader}, {@code
 * SignalWriter} and {@code Output} stream.
 */
package org.triscan.formats;
