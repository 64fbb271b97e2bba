/** The choice of a Fast Fax variant for a picture, in {@code FastFaxSettings}. */
package org.triscan.fastfax.send;
