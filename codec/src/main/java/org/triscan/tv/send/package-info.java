/** Which picture each field shows, and what goes with it. Start at {@code Playout}. */
package org.triscan.tv.send;
