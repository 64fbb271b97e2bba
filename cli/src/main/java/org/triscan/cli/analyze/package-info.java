/** The analyze command. Start at {@code AnalyzeCommand}. */
package org.triscan.cli.analyze;
