/** Finds a carrier and a clock, and reads the header. Start at {@code LockFinder}. */
package org.triscan.fastfax.receive.acquire;
