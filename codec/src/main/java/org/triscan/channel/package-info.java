/**
 * The simulated radio path. Start at {@code RadioPath}, which describes one; {@code Channel}
 * applies it.
 */
package org.triscan.channel;
