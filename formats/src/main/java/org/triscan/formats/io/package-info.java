/** Input and output errors in users' words, in {@code Failures}. */
package org.triscan.formats.io;
