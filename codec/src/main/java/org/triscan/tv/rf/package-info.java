/** The vision carrier, sent and received. Start at {@code RfSystem}. */
package org.triscan.tv.rf;
