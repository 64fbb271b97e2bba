/** From the envelope to pixels. Start at {@code Detector}, then {@code Assembler}. */
package org.triscan.fastfax.receive.read;
