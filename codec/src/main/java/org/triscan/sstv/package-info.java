/** The classic slow-scan modes, as data. Start at the table in {@code SstvModes}. */
package org.triscan.sstv;
