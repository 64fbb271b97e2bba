/** JSON, and the text files that hold header fields. Start at {@code MetaFile}. */
package org.triscan.formats.text;
