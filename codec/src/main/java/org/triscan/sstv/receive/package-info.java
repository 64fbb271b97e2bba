/** The classic receiver. {@code SstvScanner} finds a picture, and {@code SstvPicture} reads it. */
package org.triscan.sstv.receive;
