/**
 * Parts luma from chroma and demodulates the colour, for each system. Start at {@code
 * ColorReceiver}.
 */
package org.triscan.tv.receive.color;
