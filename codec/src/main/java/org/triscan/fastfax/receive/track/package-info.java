/**
 * Finds and follows the lines. Start at {@code LineFinder}, then {@code LineTracker} and {@code
 * Numbering}.
 */
package org.triscan.fastfax.receive.track;
