/** The colour systems, each with both its halves. Start at {@code ColorSystem}. */
package org.triscan.tv.color;
