/** Finds a carrier and a clock. Start at {@code StartToneFinder}. */
package org.triscan.fastfax.receive.acquire;
