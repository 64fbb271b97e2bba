/**
 * From audio to the modes, clocks and tunings that may be there: by a VIS, or by the rhythm of the
 * syncs.
 */
package org.triscan.sstv.receive.acquire;
