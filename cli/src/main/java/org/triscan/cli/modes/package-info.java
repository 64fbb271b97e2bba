/** The modes command. Start at {@code ModesCommand}. */
package org.triscan.cli.modes;
