/** The channel command. Start at {@code ChannelCommand}. */
package org.triscan.cli.channel;
