/**
 * What television carries outside its picture. {@link org.triscan.tv.vbi.VerticalInterval} reads
 * it, and {@link org.triscan.tv.vbi.CaptionSchedule} sends captions.
 */
package org.triscan.tv.vbi;
