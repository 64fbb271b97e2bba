/**
 * The block modem and its coding, for Fast Fax's header and television's data channel. Start at
 * {@code Packet}.
 */
package org.triscan.modem;
