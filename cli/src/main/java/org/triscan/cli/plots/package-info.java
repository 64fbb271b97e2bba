/** The plots of analyze. {@code Plots} lays out what {@code Charts} draws. */
package org.triscan.cli.plots;
