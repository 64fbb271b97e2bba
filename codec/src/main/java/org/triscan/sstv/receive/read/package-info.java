/** From audio and the times of its lines to pixels and their noise. */
package org.triscan.sstv.receive.read;
