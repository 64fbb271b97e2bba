/** The header command. Start at {@code HeaderCommand}. */
package org.triscan.cli.header;
