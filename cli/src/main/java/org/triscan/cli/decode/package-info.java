/** The decode command. Start at {@code DecodeCommand}. */
package org.triscan.cli.decode;
