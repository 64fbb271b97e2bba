/** Arithmetic on plain arrays: statistics, smoothing, change points and linear solvers. */
package org.triscan.dsp.math;
