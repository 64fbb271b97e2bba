/** The .ffx file, as man/ffx.5 defines it. Start at {@code Ffx}. */
package org.triscan.formats.ffx;
