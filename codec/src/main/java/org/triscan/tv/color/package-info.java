/** The colour systems as formats, and how each paints a line. Start at {@code ColorSystem}. */
package org.triscan.tv.color;
