/** The colour matrices of all systems, in {@code ColorMatrix}. */
package org.triscan.color;
