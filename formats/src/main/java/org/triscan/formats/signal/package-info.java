/**
 * The containers and codecs behind {@code SignalReader}, which chooses among them. Start at {@code
 * Wav}.
 */
package org.triscan.formats.signal;
