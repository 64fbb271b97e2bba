/**
 * The Fast Fax format, as data. Start at {@code FastFax}; {@code Schedule} and {@code Waveform} say
 * what is sent when.
 */
package org.triscan.fastfax;
