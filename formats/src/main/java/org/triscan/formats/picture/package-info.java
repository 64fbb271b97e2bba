/** Picture files. {@code PictureReader} reads, and {@code PictureType} writes. */
package org.triscan.formats.picture;
