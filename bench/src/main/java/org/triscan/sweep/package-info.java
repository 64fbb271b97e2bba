/**
 * Seeded cases of mode, options, path and picture. {@code Suite} draws them, {@code Trial} judges
 * one, and {@code Sweep} counts.
 */
package org.triscan.sweep;
