/** The encode command. Start at {@code EncodeCommand}. */
package org.triscan.cli.encode;
