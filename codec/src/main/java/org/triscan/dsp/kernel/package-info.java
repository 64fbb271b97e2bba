/**
 * The inner loops, as scalar and as vector code that give the same bits. Start at {@code Kernels}.
 */
package org.triscan.dsp.kernel;
