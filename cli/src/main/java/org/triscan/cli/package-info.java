/** The command line. Start at {@code RootCommand}; each command has its own package. */
package org.triscan.cli;
