/** What a running command works with. Start at {@code Subcommand}. */
package org.triscan.cli.run;
