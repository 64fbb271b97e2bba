/** Lines, fields and levels. Start at {@code Raster}. */
package org.triscan.tv.raster;
