/** The options that several commands share, and {@code Values}, which reads what is typed. */
package org.triscan.cli.options;
