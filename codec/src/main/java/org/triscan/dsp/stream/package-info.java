/**
 * Reading a signal more than once in bounded memory. Start at {@code SharedTape} and {@code
 * Cursor}.
 */
package org.triscan.dsp.stream;
